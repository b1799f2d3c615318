import { type Command, Option } from 'commander';
import { addConvertOptions, type ConvertFlags, destinationOf, optionsOf } from '../convert-options';
import { collect, type CommandContext } from './context';

interface WatchFlags extends ConvertFlags {
  clean?: boolean;
  newDisk?: boolean;
  afresh?: boolean;
  poll?: boolean;
  include?: string[];
  exclude?: string[];
}

const ALSO_FOR_CLEAN = ['encoding', 'json'];

export function defineWatch({ program, absolute, finish }: CommandContext): void {
  const watch = addConvertOptions(
    program.command('watch').description('convert or clean whatever arrives in a folder').argument('<dir>'),
  );
  // `--clean` takes the place of `--to`, and of the options that go with it.
  const forConverting = watch.options
    .map((option) => option.makeOptionMandatory(false).attributeName())
    .filter((name) => !ALSO_FOR_CLEAN.includes(name));
  watch
    .addOption(
      new Option('--clean', 'remove headers that hold only housekeeping, and convert nothing').conflicts(
        forConverting,
      ),
    )
    .option('--poll', 'look for changes at intervals, as network shares need')
    .option('--include <pattern>', 'take only matching files; may be repeated', collect)
    .option('--exclude <pattern>', 'leave matching files alone; may be repeated', collect)
    .option('--new-disk', 'stop waiting for a missing disk, and use what is at these folders now')
    .option('--afresh', 'convert again what was finished or undone earlier')
    .action(async (folder: string, flags: WatchFlags, command: Command) => {
      // A rule keeps its patterns apart from its options.
      const { exclude = [], ...converting } = flags;
      const { json = false, poll = false, include = [], clean, newDisk } = flags;
      if (!clean && !flags.to) command.error("error: required option '--to <target>' not specified");
      if (!clean && !flags.out && !flags.replace)
        command.error("error: watch needs '--out <dir>' or '--replace'");
      const { runWatch } = await import('../watch-command');
      const destination = destinationOf(clean ? { replace: true } : flags);
      const rest = {
        json,
        poll,
        include,
        exclude,
        newDisk,
        since: flags.afresh ? Date.now() : undefined,
        action: clean ? ('clean' as const) : undefined,
      };
      finish(await runWatch(absolute(folder), destination, optionsOf(converting), rest));
    });
}
