import type { JobRequest } from '../../../shared/model/job';
import { type ConvertFlags, encodingOption, excludeOption, jsonOption, optionsOf } from '../convert-options';
import type { CommandContext } from './context';

const NOTES = `
It never touches a data file, and never removes a header that is essential, damaged or unreadable.
What it removes is kept with the history, not on the disk that it cleans, and "twofork undo" restores it.`;

export function defineClean({ program, absolute, finish }: CommandContext): void {
  program
    .command('clean')
    .description('remove ._ files and other headers that hold only housekeeping')
    .argument('<path...>')
    .option('--allow-loss', 'also remove useful ones: types, icons, labels, tags, comments')
    .option('--ds-store', 'also remove .DS_Store files')
    .option('--dry-run', 'show what would go, and remove nothing')
    .addOption(excludeOption())
    .addOption(encodingOption())
    .addOption(jsonOption())
    .addHelpText('after', NOTES)
    .action(async (paths: string[], flags: ConvertFlags & Pick<JobRequest, 'dryRun' | 'dsStore'>) => {
      const { json = false, dryRun, dsStore } = flags;
      const request: JobRequest = {
        action: 'clean',
        paths: paths.map(absolute),
        destination: { mode: 'replace' },
        options: optionsOf(flags),
        origin: 'command',
        dryRun,
        dsStore,
      };
      finish(await (await import('../clean-command')).runCleanCommand(request, { json }));
    });
}
