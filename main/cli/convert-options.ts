// The options that convert and watch share.
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { isDiskSize } from '../../shared/model/disk-size';
import type { Destination } from '../../shared/model/job';
import { GENERATIONS } from '../../shared/model/mac-file';
import {
  CONFLICT_POLICIES,
  type ConvertOptions,
  DEFAULT_OPTIONS,
  MOST_JOBS,
  NAME_ENCODINGS,
  NAME_RULES,
  SIDECAR_STYLES,
  FOLDER_NAMES,
  FRUIT_VALUES,
  type FruitSettings,
  NAME_CODES,
  NAME_SOURCES,
  PREFERENCES,
  OPTIONAL_OPTIONS,
  TOO_BIG_POLICIES,
} from '../../shared/model/options';
import type { OutputFlags } from './report-option';
import { targetOption } from './target-option';

export type ConvertFlags = Partial<ConvertOptions> & OutputFlags & { out?: string; replace?: boolean };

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
export const namesOption = (): Option =>
  choice(
    '--names <rules>',
    "whose naming rules to follow; auto is the destination's",
    ['auto', ...NAME_RULES],
    DEFAULT_OPTIONS.names,
  );
export const conflictOption = (): Option =>
  choice(
    '--on-conflict <policy>',
    'when a different file has the name',
    CONFLICT_POLICIES,
    DEFAULT_OPTIONS.onConflict,
  );
export const folderNameOption = (): Option =>
  new Option(
    '--folder-name <source>',
    "what a disk's folder is named after; the default is its volume",
  ).choices(FOLDER_NAMES);
export const salvageOption = (): Option =>
  new Option('--salvage', 'save what is readable of damaged files; never replaces them');
export const jsonOption = (): Option => new Option('--json', 'print one JSON object a line');
export const unpackOption = (): Option =>
  new Option('--unpack', 'also open zip, mail, MacBinary and BinHex files inside folders');

export const jobsOption = (): Option =>
  new Option(
    '--jobs <count>',
    'how many requests wait for the disk at once; 1 suits a spinning disk or a card',
  ).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_JOBS) return Number(text);
    throw new InvalidArgumentError(`It is a number from 1 to ${MOST_JOBS}.`);
  });

/** The options of every command that reads files. One that is not given stays out of a request. */
export function addReadingOptions(command: Command): Command {
  const add = (flags: string, description: string, values: readonly string[]): Command =>
    command.addOption(new Option(flags, description).choices(values));
  command.addOption(encodingOption()).addOption(unpackOption()).addOption(jobsOption());
  add(
    '--prefer <copy>',
    'where native attributes and a header disagree; the default is the newer',
    PREFERENCES,
  );
  add(
    '--name-from <place>',
    'which name an AppleSingle file goes by; the default is the stored',
    NAME_SOURCES,
  );
  add('--decode-names <code>', 'read names such as NAME#TTAAAA, xn--name or name%XX', NAME_CODES);
  return command.option(
    '--open',
    'also open disk images, tars, and StuffIt and ShrinkIt archives; implies --unpack',
  );
}

const FRUIT_HELP = Object.entries(FRUIT_VALUES)
  .map(([key, values]) => `${key}=${values.join('|')}`)
  .join(', ');

/** Takes them as smb.conf spells them too, `fruit:metadata = stream`. */
function parseFruit(text: string, earlier: FruitSettings = {}): FruitSettings {
  const settings = text.split(',').map((setting) => {
    const [, key = '', value = ''] = /^\s*(?:fruit:)?(\w+)\s*=\s*(\w+)\s*$/.exec(setting.toLowerCase()) ?? [];
    const values: readonly string[] | undefined = Object.entries(FRUIT_VALUES).find(
      ([name]) => name === key,
    )?.[1];
    if (!values?.includes(value)) throw new InvalidArgumentError(`The settings are ${FRUIT_HELP}.`);
    return [key, value];
  });
  return { ...earlier, ...Object.fromEntries(settings) };
}

function checkedDiskSize(text: string): string {
  if (!isDiskSize(text)) throw new InvalidArgumentError('It is a size, such as 800k, 1440k, 40M or 2G.');
  return text;
}

export const dropOption = (): Option =>
  new Option('--drop <attribute>', 'leave out this attribute; may be repeated').argParser(
    (name: string, earlier: string[] = []) => {
      if (name === '') throw new InvalidArgumentError('It names no attribute.');
      return [...earlier, name];
    },
  );

export const excludeOption = (): Option =>
  new Option('--exclude <pattern>', 'leave out what matches, as in .gitignore; may be repeated').argParser(
    (pattern: string, earlier: string[] = []) => [...earlier, pattern],
  );

export function addConvertOptions(command: Command): Command {
  const { sidecar, header, ifTooBig } = DEFAULT_OPTIONS;
  command
    .addOption(targetOption())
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
    .addOption(namesOption())
    .addOption(
      choice(
        '--header <version>',
        'the generation of AppleSingle or AppleDouble to write',
        GENERATIONS,
        header,
      ),
    )
    .addOption(conflictOption())
    .addOption(
      choice(
        '--if-too-big <policy>',
        'when metadata does not fit native attributes',
        TOO_BIG_POLICIES,
        ifTooBig,
      ),
    )
    .addOption(folderNameOption())
    .option(
      '--disk-size <size>',
      'of a disk image: 800k, 1440k, 40M…; the default is to fit',
      checkedDiskSize,
    )
    .option('--volume-name <name>', "of a disk image; the default is its folder's")
    .option('--driver-from <image>', "add a partition map and this image's driver, for BlueSCSI", (path) =>
      resolve(path),
    )
    .option('--all', 'convert plain files too, instead of copying them')
    .option('--guess-types', 'fill in missing types and creators from content and extension')
    .option('--no-carry', 'drop what the target has no place for, and list it')
    .option('--allow-loss', 'replace files even when something would be lost')
    .addOption(salvageOption())
    .addOption(dropOption())
    .option('--fruit <settings>', `a Samba share's vfs_fruit settings: ${FRUIT_HELP}`, parseFruit);
  return addReadingOptions(command).addOption(jsonOption());
}

export function optionsOf(flags: ConvertFlags): ConvertOptions {
  const names: string[] = [...Object.keys(DEFAULT_OPTIONS), ...OPTIONAL_OPTIONS];
  const given = Object.entries(flags).filter(([name]) => names.includes(name));
  return { ...DEFAULT_OPTIONS, ...Object.fromEntries(given) };
}

export function destinationOf({ out, replace }: ConvertFlags): Destination {
  if (out !== undefined) return { mode: 'folder', path: resolve(out) };
  return { mode: replace ? 'replace' : 'beside' };
}
