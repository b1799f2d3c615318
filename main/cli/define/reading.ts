// The commands that only read.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_UINT32 } from '../../../shared/model/limits';
import type { Wanted } from '../../engine/extract';
import {
  addReadingOptions,
  type ConvertFlags,
  dropOption,
  excludeOption,
  jsonOption,
  optionsOf,
} from '../convert-options';
import { reportOption } from '../report-option';
import type { CommandContext } from './context';

interface ExtractFlags extends ConvertFlags {
  fork?: 'data' | 'resource';
  attribute?: string;
  entry?: number;
  resource?: { type: string; id: number };
}

const EXTRACT_NOTES = `
FILE is a file in any form, either half of a pair, or a member such as Fonts.zip/Fonts/Chicago.
Without --out the bytes go to standard output, unless they are binary and that is a terminal.`;

function parseEntryId(text: string): number {
  const id = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  if (id <= MAX_UINT32) return id;
  throw new InvalidArgumentError('It is a number, such as 9 or 0x80000001.');
}

function parseResource(text: string): ExtractFlags['resource'] {
  const [, type, id] = /^(.{1,5}):(-?\d{1,10})$/s.exec(text.normalize()) ?? [];
  if (type !== undefined) return { type, id: Number(id) };
  throw new InvalidArgumentError('It is a type and an id, such as PICT:128.');
}

function wantedBy({ fork, attribute, entry, resource }: ExtractFlags): Wanted | undefined {
  if (resource !== undefined) return { resource };
  if (fork !== undefined) return { fork };
  if (attribute !== undefined) return { attribute };
  return entry === undefined ? undefined : { entry };
}

const reading = (flags: ConvertFlags) => ({ ...optionsOf(flags), json: flags.json ?? false });

function reader({ program }: CommandContext, name: string, description: string): Command {
  return addReadingOptions(program.command(name).description(description))
    .addOption(excludeOption())
    .addOption(jsonOption());
}

export function defineInspect(context: CommandContext): void {
  reader(context, 'inspect', 'show what files hold')
    .argument('<path...>')
    .action(async (paths: string[], flags: ConvertFlags) => {
      const { runInspect } = await import('../inspect-command');
      context.finish(await runInspect(paths.map(context.absolute), reading(flags)));
    });
}

export function defineCompare(context: CommandContext): void {
  reader(
    context,
    'compare',
    'exit with 0 if both hold the same Mac files, whatever their formats, else with 1',
  )
    .argument('<a>')
    .argument('<b>')
    .addOption(dropOption())
    .addOption(reportOption())
    .action(async (first: string, second: string, flags: ConvertFlags) => {
      const { runCompare } = await import('../compare-command');
      const options = { ...reading(flags), report: flags.report };
      context.finish(await runCompare(context.absolute(first), context.absolute(second), options));
    });
}

export function defineExtract(context: CommandContext): void {
  const { program, absolute, finish } = context;
  const extract = program
    .command('extract')
    .description('write the bare bytes of one fork, attribute, entry or resource')
    .argument('<file>')
    .addOption(
      new Option('--fork <which>', 'a fork').choices(['data', 'resource']).conflicts(['attribute', 'entry']),
    )
    .addOption(
      new Option('--attribute <name>', 'an extended attribute, by its macOS name').conflicts('entry'),
    )
    .option('--entry <id>', 'an entry, by the id that inspect shows', parseEntryId)
    .addOption(
      new Option('--resource <type:id>', 'a resource, expanded if it is compressed')
        .argParser(parseResource)
        .conflicts(['fork', 'attribute', 'entry']),
    )
    .option('--out <file>', 'a new file to write to')
    .option('--salvage', 'write what is readable of a damaged file');
  addReadingOptions(extract)
    .addOption(jsonOption())
    .addHelpText('after', EXTRACT_NOTES)
    .action(async (path: string, flags: ExtractFlags) => {
      const wanted =
        wantedBy(flags) ??
        extract.error("error: extract needs '--fork', '--attribute', '--entry' or '--resource'");
      const out = flags.out === undefined || flags.out === '-' ? undefined : absolute(flags.out);
      if (flags.json && out === undefined) extract.error("error: '--json' needs '--out <file>'");
      const { runExtract } = await import('../extract-command');
      finish(await runExtract(absolute(path), wanted, { ...reading(flags), out }));
    });
}
