// The options that convert and watch share.
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { Destination } from '../../shared/model/job';
import { GENERATIONS } from '../../shared/model/mac-file';
import {
  CONFLICT_POLICIES,
  type ConvertOptions,
  DEFAULT_OPTIONS,
  NAME_ENCODINGS,
  NAME_RULES,
  SIDECAR_STYLES,
  TARGETS,
  TOO_BIG_POLICIES,
} from '../../shared/model/options';

export type ConvertFlags = Partial<ConvertOptions> & { out?: string; replace?: boolean; json?: boolean };

function choice(flags: string, description: string, values: readonly string[], initial: string): Option {
  return new Option(flags, description).choices(values).default(initial);
}

export const encodingOption = (): Option =>
  choice(
    '--encoding <name>',
    'how stored names are decoded; auto is UTF-8, else Mac Roman',
    NAME_ENCODINGS,
    DEFAULT_OPTIONS.encoding,
  );
export const jsonOption = (): Option => new Option('--json', 'print one JSON object a line');
export const unpackOption = (): Option =>
  new Option('--unpack', 'also open zip, mail, MacBinary and BinHex files inside folders');

export function addConvertOptions(command: Command): Command {
  const { sidecar, names, header, onConflict, ifTooBig } = DEFAULT_OPTIONS;
  return command
    .addOption(new Option('--to <target>', 'what to convert to').choices(TARGETS).makeOptionMandatory())
    .addOption(new Option('--out <dir>', 'put the results into this folder').conflicts('replace'))
    .option('--replace', 'convert in place; the originals are kept for undo')
    .addOption(
      choice(
        '--sidecar <style>',
        'name headers ._name, %name, name.rsrc, R.name, NAME.ADF or __MACOSX/._name',
        SIDECAR_STYLES,
        sidecar,
      ),
    )
    .addOption(
      choice(
        '--names <rules>',
        "whose naming rules to follow; auto is the destination's",
        ['auto', ...NAME_RULES],
        names,
      ),
    )
    .addOption(
      choice(
        '--header <version>',
        'the generation of AppleSingle or AppleDouble to write',
        GENERATIONS,
        header,
      ),
    )
    .addOption(encodingOption())
    .addOption(
      choice('--on-conflict <policy>', 'when a different file has the name', CONFLICT_POLICIES, onConflict),
    )
    .addOption(
      choice(
        '--if-too-big <policy>',
        'when metadata does not fit native attributes',
        TOO_BIG_POLICIES,
        ifTooBig,
      ),
    )
    .option('--all', 'convert plain files too, instead of copying them')
    .option('--no-carry', 'drop what the target has no place for, and list it')
    .option('--allow-loss', 'replace files even when something would be lost')
    .addOption(unpackOption())
    .option('--salvage', 'save what is readable of damaged files; never replaces them')
    .addOption(jsonOption());
}

export function optionsOf(flags: ConvertFlags): ConvertOptions {
  const given = Object.entries(flags).filter(([name]) => name in DEFAULT_OPTIONS);
  return { ...DEFAULT_OPTIONS, ...Object.fromEntries(given) };
}

export function destinationOf({ out, replace }: ConvertFlags): Destination {
  if (out !== undefined) return { mode: 'folder', path: resolve(out) };
  return { mode: replace ? 'replace' : 'beside' };
}
