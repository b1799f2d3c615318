import { type Command, InvalidArgumentError, Option } from 'commander';
import { TwoforkError } from '../../../shared/model/errors';
import type { FinderEdit } from '../../../shared/model/finder-edit';
import { FINDER_FLAGS, LABELS } from '../../../shared/model/finder-info';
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

const spelled = (flag: string): string => flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const FLAG_NAMES = Object.keys(FINDER_FLAGS).map(spelled).join(', ');

const NOTES = `
Each file keeps its form, and all else that it holds. A plain file gets native attributes, or a ._ file
where the disk has none. A folder stands for itself and all that is in it. "twofork undo" takes it back.

The flags are ${FLAG_NAMES}.`;

function parseFlag(text: string, earlier: FinderEdit['flags']): FinderEdit['flags'] {
  const [name = '', value, ...rest] = text
    .toLowerCase()
    .split('=')
    .map((part) => part.trim());
  const flag = Object.keys(FINDER_FLAGS).find((each) => each.toLowerCase() === name.replace(/[-_ ]/g, ''));
  if (flag === undefined) throw new InvalidArgumentError(`The flags are ${FLAG_NAMES}.`);
  if ((value !== 'on' && value !== 'off') || rest.length > 0)
    throw new InvalidArgumentError(`Write ${spelled(flag)}=on or ${spelled(flag)}=off.`);
  return { ...earlier, [flag]: value === 'on' };
}

function parseLabel(text: string): FinderEdit['label'] {
  const label = LABELS.find((each) => each === text.toLowerCase().replace('gray', 'grey'));
  if (!label) throw new InvalidArgumentError(`The labels are ${LABELS.join(', ')}.`);
  return label;
}

type SetFlags = ConvertFlags & Omit<FinderEdit, 'flags'> & { flag?: FinderEdit['flags']; dryRun?: boolean };

export function defineSet({ program, absolute, finish }: CommandContext): void {
  program
    .command('set')
    .description('change the type, creator, flags or label of files')
    .argument('<path...>')
    .option('--type <code>', "such as TEXT, or a ProDOS type such as S16 or '$B3'")
    .option('--creator <code>', 'such as ttxt')
    .option('--aux-type <hex>', "a ProDOS file's auxiliary type, such as '$DB07'")
    .option('--flag <name=on|off>', 'a Finder flag; may be repeated', parseFlag)
    .addOption(new Option('--label <colour>', LABELS.join(', ')).argParser(parseLabel))
    .option('--guess', 'fill in a missing type and creator from content and extension')
    .option('--dry-run', 'show what would change, and write nothing')
    .addOption(excludeOption())
    .addOption(jobsOption())
    .addOption(encodingOption())
    .addOption(jsonOption())
    .addOption(reportOption())
    .addHelpText('after', NOTES)
    .action(async (paths: string[], flags: SetFlags, command: Command) => {
      const { type, creator, auxType, flag, label, guess, dryRun } = flags;
      const edit = { type, creator, auxType, flags: flag, label, guess };
      const { checkEdit, runSetCommand } = await import('../set-command');
      try {
        checkEdit(edit);
      } catch (error) {
        if (!(error instanceof TwoforkError)) throw error;
        command.error(`error: ${error.message} ${error.advice}`);
      }
      const request = { paths: paths.map(absolute), options: optionsOf(flags), edit, dryRun };
      finish(
        await runSetCommand(
          { ...request, action: 'set', destination: { mode: 'replace' }, origin: 'command' },
          flags,
        ),
      );
    });
}
