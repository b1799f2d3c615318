import { InvalidArgumentError, Option } from 'commander';
import type { JobRequest } from '../../../shared/model/job';
import { USEFUL_GROUP_NAMES, type UsefulGroup } from '../../../shared/survey/classes';
import {
  type ConvertFlags,
  encodingOption,
  excludeOption,
  jobsOption,
  jsonOption,
  optionsOf,
} from '../convert-options';
import { reportOption } from '../report-option';
import type { CommandContext } from './context';

const NOTES = `
Without --in-zips it never touches a data file. It never removes a header that is essential, damaged or unreadable.
What it removes is kept with the history, not on the disk that it cleans, and "twofork undo" restores it.`;

const GROUPS = USEFUL_GROUP_NAMES.join(', ');

function parseGroups(text: string, earlier: UsefulGroup[] = []): UsefulGroup[] {
  const groups = text
    .split(',')
    .map((name) => USEFUL_GROUP_NAMES.find((group) => group === name.trim().toLowerCase()));
  if (groups.includes(undefined)) throw new InvalidArgumentError(`The groups are ${GROUPS}.`);
  return [...earlier, ...(groups as UsefulGroup[])];
}

type CleanFlags = ConvertFlags &
  Pick<JobRequest, 'dryRun' | 'dsStore' | 'litter'> & { inZips?: boolean; group?: UsefulGroup[] };

export function defineClean({ program, absolute, finish }: CommandContext): void {
  program
    .command('clean')
    .description('remove ._ files and other headers that hold only housekeeping')
    .argument('<path...>')
    .option('--allow-loss', 'also remove useful ones: types, icons, labels, tags, comments')
    .option('--ds-store', 'also remove .DS_Store files')
    .addOption(
      new Option(
        '--group <name>',
        `also remove useful ones that hold only these: ${GROUPS}; may be repeated`,
      ).argParser(parseGroups),
    )
    .option('--in-zips', 'also take headers out of zip and cbz files')
    .option('--litter', 'also remove .Spotlight-V100, .fseventsd, and an empty .Trashes or .TemporaryItems')
    .option('--dry-run', 'show what would go, and remove nothing')
    .addOption(excludeOption())
    .addOption(jobsOption())
    .addOption(encodingOption())
    .addOption(jsonOption())
    .addOption(reportOption())
    .addHelpText('after', NOTES)
    .action(async (paths: string[], flags: CleanFlags) => {
      const { dryRun, dsStore, litter, inZips, group } = flags;
      const request: JobRequest = {
        action: 'clean',
        paths: paths.map(absolute),
        destination: { mode: 'replace' },
        options: optionsOf(flags),
        origin: 'command',
        dryRun,
        dsStore,
        litter,
        inArchives: inZips,
        groups: group,
      };
      finish(await (await import('../clean-command')).runCleanCommand(request, flags));
    });
}
