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
    .addHelpText('after', NOTES)
    .action(async (paths: string[], flags: ConvertFlags & { out: string; dryRun?: boolean }) => {
      const { runExport } = await import('../export-command');
      const destination = { mode: 'folder', path: absolute(flags.out) } as const;
      const request = { paths: paths.map(absolute), destination, options: optionsOf(flags) };
      finish(
        await runExport(
          { ...request, action: 'export', origin: 'command', dryRun: flags.dryRun },
          flags.json ?? false,
        ),
      );
    });
}
