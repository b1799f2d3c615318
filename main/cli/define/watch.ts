import { type Command, Option } from 'commander';
import { kindOf } from '../../../shared/model/job-kinds';
import { addConvertOptions, type ConvertFlags, destinationOf, optionsOf } from '../convert-options';
import { reportOption } from '../report-option';
import { collect, type CommandContext } from './context';

interface WatchFlags extends ConvertFlags {
  clean?: boolean;
  export?: boolean;
  newDisk?: boolean;
  afresh?: boolean;
  poll?: boolean;
  include?: string[];
  exclude?: string[];
}

export function defineWatch({ program, absolute, finish }: CommandContext): void {
  const watch = addConvertOptions(
    program
      .command('watch')
      .description('convert, export or clean whatever arrives in a folder')
      .argument('<dir>'),
  );
  watch.option('--resources', 'with --export: also the pictures, sounds and other resources of each fork');
  const names = watch.options.map((option) => option.makeOptionMandatory(false).attributeName());
  /** Another kind of job takes the place of `--to`, and of the options that mean nothing to it. */
  function kindOption(action: string, description: string): Option {
    const { sharedOptions = [], destinations } = kindOf({ action });
    const taken: string[] = [...sharedOptions, 'json', ...(destinations.includes('folder') ? ['out'] : [])];
    const others = [...names, 'clean', 'export'].filter((name) => name !== action && !taken.includes(name));
    return new Option(`--${action}`, description).conflicts(others);
  }
  watch
    .addOption(kindOption('clean', 'remove headers that hold only housekeeping, and convert nothing'))
    .addOption(kindOption('export', "make copies that today's programs open, and convert nothing"))
    .option('--poll', 'look for changes at intervals, as network shares need')
    .option('--include <pattern>', 'take only matching files; may be repeated', collect)
    .option('--exclude <pattern>', 'leave matching files alone; may be repeated', collect)
    .option('--new-disk', 'stop waiting for a missing disk, and use what is at these folders now')
    .option('--afresh', 'convert again what was finished or undone earlier')
    .addOption(reportOption())
    .action(async (folder: string, flags: WatchFlags, command: Command) => {
      // A rule keeps its patterns apart from its options.
      const { exclude = [], ...converting } = flags;
      const { json = false, poll = false, include = [], clean, newDisk, report } = flags;
      const action = clean ? 'clean' : flags.export ? 'export' : undefined;
      if (!action && !flags.to) command.error("error: required option '--to <target>' not specified");
      if (flags.resources && !flags.export) command.error("error: '--resources' needs '--export'");
      if (!clean && !flags.out && !flags.replace)
        command.error(`error: watch needs '--out <dir>'${flags.export ? '' : " or '--replace'"}`);
      const { runWatch } = await import('../watch-command');
      const destination = destinationOf(clean ? { replace: true } : flags);
      const rest = {
        json,
        poll,
        include,
        exclude,
        newDisk,
        since: flags.afresh ? Date.now() : undefined,
        action,
        report,
      };
      finish(await runWatch(absolute(folder), destination, optionsOf(converting), rest));
    });
}
