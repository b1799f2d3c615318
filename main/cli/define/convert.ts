// The commonest command, so its code is loaded with the program's.
import { refuseUnlessBagFits } from '../bag';
import { runConvert } from '../convert-command';
import {
  addConvertOptions,
  type ConvertFlags,
  destinationOf,
  excludeOption,
  optionsOf,
} from '../convert-options';
import { reportOption } from '../report-option';
import type { CommandContext } from './context';

const NOTES = `
With --out, each path lands in that folder under its own name. With neither --out nor --replace,
a file's result goes beside it, and a folder's into a sibling folder. Every result is read back
and compared with its source before it gets its name.`;

export function defineConvert({ program, absolute, finish }: CommandContext): void {
  addConvertOptions(program.command('convert').description('convert files and folders').argument('<path...>'))
    .addOption(excludeOption())
    .option('--bag', 'make the folder of --out a BagIt bag, with checksums and a manifest')
    .option('--dry-run', 'show the plan, and write nothing')
    .option('--checksums', "add both forks' SHA-256 to --json")
    .addOption(reportOption())
    .addHelpText('after', NOTES)
    .action(async (paths: string[], flags: ConvertFlags & { dryRun?: boolean; checksums?: boolean }) => {
      const { json, report, dryRun = false, checksums = false, out } = flags;
      if (out !== undefined) absolute(out);
      if (flags.bag) await refuseUnlessBagFits(program, destinationOf(flags), optionsOf(flags));
      const output = { json, report, dryRun, checksums };
      finish(await runConvert(paths.map(absolute), destinationOf(flags), optionsOf(flags), output));
    });
}
