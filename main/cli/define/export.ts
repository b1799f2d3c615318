import { kindOf } from '../../../shared/model/job-kinds';
import {
  addReadingOptions,
  conflictOption,
  type ConvertFlags,
  excludeOption,
  folderNameOption,
  jsonOption,
  namesOption,
  optionsOf,
  salvageOption,
} from '../convert-options';
import { runJobCommand } from '../job-command';
import { createReporter } from '../report';
import { reportOption } from '../report-option';
import type { CommandContext } from './context';

const NOTES = `
Text becomes UTF-8, fonts .ttf, .otf, .pfb or .bdf, pictures PNG or SVG, and sounds WAV. Any other document
gets the extension that suits it. A copy holds less than its Mac file, so keep the originals.`;

export function defineExport({ program, absolute, finish }: CommandContext): void {
  const command = program
    .command('export')
    .description("make copies that today's programs open")
    .argument('<path...>')
    .requiredOption('--out <dir>', 'put the copies into this folder')
    .option('--resources', 'also every picture, icon, cursor, pattern, sound, font and string of each fork')
    .addOption(namesOption())
    .addOption(conflictOption())
    .addOption(folderNameOption())
    .addOption(salvageOption());
  addReadingOptions(command)
    .addOption(excludeOption())
    .option('--dry-run', 'show the plan, and write nothing')
    .addOption(jsonOption())
    .addOption(reportOption())
    .addHelpText('after', NOTES)
    .action(async (paths: string[], flags: ConvertFlags & { out: string; dryRun?: boolean }) => {
      const { json = false, report, dryRun } = flags;
      const destination = { mode: 'folder', path: absolute(flags.out) } as const;
      const job = { action: 'export', origin: 'command', dryRun } as const;
      const request = { ...job, paths: paths.map(absolute), destination, options: optionsOf(flags) };
      finish(
        await runJobCommand(request, createReporter({ json, dryRun, kind: kindOf(job) }), { json, report }),
      );
    });
}
