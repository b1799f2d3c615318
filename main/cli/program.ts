import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { printable } from '../../shared/model/text';
import { exactArguments } from './arguments';
import { isCommand } from './commands';
import { defineClean } from './define/clean';
import { defineConvert } from './define/convert';
import { defineExport } from './define/export';
import { defineHistoryCommands } from './define/history';
import { defineCompare, defineExtract, defineInspect } from './define/reading';
import { defineManifest, defineVerify } from './define/manifest';
import { defineSet } from './define/set';
import { defineSurvey } from './define/survey';
import { defineWatch } from './define/watch';
import { refuseOptionsAsValues } from './missing-values';
import { EXIT, printError, printFailure } from './output';

/** In the order of the help. Each command's name is in commands.ts too. */
const DEFINITIONS = [
  defineConvert,
  defineExport,
  defineSurvey,
  defineClean,
  defineSet,
  defineInspect,
  defineCompare,
  defineManifest,
  defineVerify,
  defineExtract,
  defineWatch,
  defineHistoryCommands,
];

const EXAMPLES = `
Examples:
  twofork survey Share                                  see what is there, and what it is worth
  twofork clean Card                                    remove the ._ files that hold nothing of worth
  twofork convert Fonts.zip --to single --out Fonts     rescue files from a Mac zip
  twofork export Floppy.dsk --out Copies                make copies that today's programs open
  twofork convert Share --to native --replace           fold ._ files into attributes
  twofork compare Share "Share (AppleSingle)"           prove that nothing was lost

Exit status: 0 all done, 1 some item failed, 2 wrong usage.
TWOFORK_HOME sets the folder for settings and history.`;

/** As in the shell, `link/` means the folder that the link points to. */
function resolveArgument(path: string): string {
  const namesTarget = /\/\.?$/.test(path) && existsSync(path) && lstatSync(resolve(path)).isSymbolicLink();
  return namesTarget ? realpathSync(path) : resolve(path);
}

function buildProgram(finish: (status: number) => void): Command {
  const program = new Command('twofork')
    .description(
      'Converts Macintosh files between AppleSingle, AppleDouble, native attributes\nand more. With no command, it opens the window.',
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
  for (const define of DEFINITIONS) define({ program, absolute, finish });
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
    refuseOptionsAsValues(program, args);
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    printFailure(error);
    return EXIT.failed;
  }
}
