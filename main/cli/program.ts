// The commands. Except for convert, each one's code is loaded only when it runs.
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import type { NameEncoding } from '../../shared/model/options';
import { printable } from '../../shared/model/text';
import { exactArguments } from './arguments';
import { isCommand } from './commands';
import { runConvert } from './convert-command';
import {
  addConvertOptions,
  type ConvertFlags,
  destinationOf,
  encodingOption,
  jsonOption,
  optionsOf,
  unpackOption,
} from './convert-options';
import { EXIT, printError, printFailure } from './output';

interface ReadFlags {
  json?: boolean;
  unpack?: boolean;
  encoding: NameEncoding;
}

const EXAMPLES = `
Examples:
  twofork convert Fonts.zip --to single --out Fonts     rescue files from a Mac zip
  twofork convert Share --to native --replace           fold ._ files into attributes
  twofork compare Share "Share (AppleSingle)"           prove that nothing was lost

Exit status: 0 all done, 1 some item failed, 2 wrong usage.
TWOFORK_HOME sets the folder for settings and history.`;

const CONVERT_NOTES = `
With --out, each path lands in that folder under its own name. With neither --out nor --replace,
a file's result goes beside it, and a folder's into a sibling folder. Every result is read back
and compared with its source before it gets its name.`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const reading = ({ json = false, unpack = false, encoding }: ReadFlags): Required<ReadFlags> => ({
  json,
  unpack,
  encoding,
});

/** As in the shell, `link/` means the folder that the link points to. */
function resolveArgument(path: string): string {
  const namesTarget = /\/\.?$/.test(path) && existsSync(path) && lstatSync(resolve(path)).isSymbolicLink();
  return namesTarget ? realpathSync(path) : resolve(path);
}

function buildProgram(finish: (status: number) => void): Command {
  const program = new Command('twofork')
    .description(
      'Converts Macintosh files between AppleSingle, AppleDouble and native attributes.\nWith no command, it opens the window.',
    )
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for more)')
    .configureOutput({
      outputError: (text) => printError(`twofork: ${text.trimEnd().split('\n').map(printable).join('\n')}`),
    })
    .addHelpText('after', EXAMPLES);
  const absolute = (path: string): string =>
    path === '' ? program.error('error: a path is empty') : resolveArgument(path);

  addConvertOptions(program.command('convert').description('convert files and folders').argument('<path...>'))
    .option('--dry-run', 'show the plan, and write nothing')
    .option('--checksums', "add both forks' SHA-256 to --json")
    .addHelpText('after', CONVERT_NOTES)
    .action(async (paths: string[], flags: ConvertFlags & { dryRun?: boolean; checksums?: boolean }) => {
      const { json = false, dryRun = false, checksums = false, out } = flags;
      if (out !== undefined) absolute(out);

      finish(
        await runConvert(paths.map(absolute), destinationOf(flags), optionsOf(flags), {
          json,
          dryRun,
          checksums,
        }),
      );
    });

  const reader = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .addOption(encodingOption())
      .addOption(unpackOption())
      .addOption(jsonOption());

  reader('inspect', 'show what files hold')
    .argument('<path...>')
    .action(async (paths: string[], flags: ReadFlags) => {
      finish(await (await import('./inspect-command')).runInspect(paths.map(absolute), reading(flags)));
    });

  reader('compare', 'exit with 0 if both hold the same Mac files, whatever their formats, else with 1')
    .argument('<a>')
    .argument('<b>')
    .action(async (first: string, second: string, flags: ReadFlags) => {
      finish(
        await (
          await import('./compare-command')
        ).runCompare(absolute(first), absolute(second), reading(flags)),
      );
    });

  addConvertOptions(
    program.command('watch').description('convert whatever arrives in a folder').argument('<dir>'),
  )
    .option('--poll', 'look for changes at intervals, as network shares need')
    .option('--include <pattern>', 'take only matching files; may be repeated', collect)
    .option('--exclude <pattern>', 'leave matching files alone; may be repeated', collect)
    .action(
      async (
        folder: string,
        flags: ConvertFlags & { poll?: boolean; include?: string[]; exclude?: string[] },
        command: Command,
      ) => {
        const { json = false, poll = false, include = [], exclude = [] } = flags;
        if (!flags.out && !flags.replace) command.error("error: watch needs '--out <dir>' or '--replace'");
        const { runWatch } = await import('./watch-command');
        finish(
          await runWatch(absolute(folder), destinationOf(flags), optionsOf(flags), {
            json,
            poll,
            include,
            exclude,
          }),
        );
      },
    );

  program
    .command('history')
    .description('list past batches, and the room that their kept originals take')
    .option('--clear <batch>', 'delete the kept originals of one batch, or of "all", for good')
    .addOption(jsonOption())
    .action(async ({ json = false, clear }: { json?: boolean; clear?: string }) => {
      finish(await (await import('./history-commands')).runHistory({ json, clear }));
    });

  program
    .command('undo')
    .description('take back a batch, the newest by default')
    .argument('[batch]')
    .addOption(jsonOption())
    .action(async (batch: string | undefined, { json = false }: { json?: boolean }) => {
      finish(await (await import('./history-commands')).runUndo(batch, { json }));
    });

  return program;
}

/** Runs the command line and returns its exit status. */
export async function runCommandLine(args = exactArguments()): Promise<number> {
  let status: number = EXIT.done;
  const program = buildProgram((ended) => (status = ended));
  try {
    if (!isCommand(args[0]) && args.every((path) => existsSync(path))) {
      return await (await import('./open-window')).openWindow(args.map((path) => resolve(path)));
    }
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    printFailure(error);
    return EXIT.failed;
  }
}
