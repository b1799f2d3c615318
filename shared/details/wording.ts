// A description in words, the same in the terminal and in the window.
import type { EntryFields, FieldValue } from '../formats/apple-file/entry-fields';
import type { AttributeValue } from '../formats/attribute-values/decode';
import type { ResourceContent } from '../formats/resource-fork/contents';
import { assertNever } from '../model/errors';
// eslint-disable-next-line twofork/no-released-imports -- For released callers, whose descriptions have no title.
import { STORAGE_TITLES } from '../model/options';
import { codesInWords } from '../model/prodos-types';
import { counted, formatSize, printable } from '../model/text';
import { type Appraisal, WORTH_TITLES } from '../survey/classes';
import type { DamageDescription, FileDescription } from './description';

export type Fact = [label: string, value: string];

const ISO_DATE = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)\.\d{3}Z$/;
const DATE_FIELDS = ['created', 'modified', 'backedUp', 'accessed'] as const;
/** Fields that are read in hex, with their digits. */
const HEX_FIELDS: Record<string, number> = { flagBits: 4, extendedFlags: 2, fileType: 2, auxType: 4 };

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `customIcon` gives `custom icon`. */
function spaced(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

export function flagList(flags: readonly string[]): string {
  return flags.map(spaced).join(', ');
}

export function hexNumber(value: number, digits: number): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;
}

export function entryNumber(id: number): string {
  return id > 0xffff ? hexNumber(id, 8) : String(id);
}

/** Like `printable`, for text of several lines: line feeds and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/[^\n\t]+/g, printable);
}

/** Always UTC: classic dates have no zone, and shifting them would show a time that was never stored. */
export function dateText(iso: string): string {
  return iso.replace(ISO_DATE, '$1 $2 UTC');
}

export function sizeText(length: number): string {
  if (length === 0) return 'Empty';
  return length < 1000 ? counted(length, 'byte') : `${formatSize(length)} (${counted(length, 'byte')})`;
}

export function formatText(file: FileDescription): string {
  const { format, formatTitle = STORAGE_TITLES[format] ?? format, version, byteOrder, kind, parts } = file;
  if (format === 'plain') return `Plain ${kind}, with no Mac metadata`;
  const table = parts.find(({ headerLength }) => headerLength > 0);
  const inner = table?.role === 'single' ? 'single' : 'double';
  const outer = format === 'native' ? 'Native attributes' : formatTitle;
  const title =
    table && format !== inner
      ? `${outer}, with ${inner === 'single' ? 'AppleSingle' : 'AppleDouble'}`
      : outer;
  const generation = version && (version === 'draft' ? '(1987 draft)' : `version ${version}`);
  const order = byteOrder === 'little-endian' ? ', little-endian' : '';
  return generation ? `${title} ${generation}${order}` : title;
}

export function worthText({ worth, reason }: Appraisal): string {
  return `${WORTH_TITLES[worth]}: the metadata holds ${reason}`;
}

/** Undefined for a ProDOS file that has been given a Mac's own type, since a Mac goes by that. */
export function ownProdosType({ prodos, creator }: FileDescription): FileDescription['prodos'] {
  return creator === 'pdos' ? prodos : undefined;
}

/** What the file has of the facts that the Finder's Get Info shows. */
export function infoFacts(file: FileDescription): Fact[] {
  const isFile = file.kind === 'file';
  const { prodos } = file;
  const spellsProdos = ownProdosType(file);
  const facts: [string, string | null | false][] = [
    ['Format', formatText(file)],
    ['Home system', file.homeSystem],
    ['Real name', file.realName],
    ['Kind', file.kindDescription],
    ['Worth', file.appraisal ? worthText(file.appraisal) : null],
    ['Type', spellsProdos?.fileType ?? file.fileType],
    ['Creator', !spellsProdos && file.creator],
    ['ProDOS type', prodos !== undefined && !spellsProdos && prodos.fileType],
    ['Auxiliary type', prodos?.auxType ?? null],
    ['Flags', capitalised(flagList(file.flags))],
    ['Label', file.label !== 'none' && capitalised(file.label)],
    ...DATE_FIELDS.map((field): Fact => [capitalised(spaced(field)), dateText(file.dates[field] ?? '')]),
    ['Comment', file.comment],
    ['Data fork', isFile && sizeText(file.dataFork.length)],
    ['Resource fork', (isFile || file.resourceFork.length > 0) && sizeText(file.resourceFork.length)],
  ];
  return facts.flatMap(([label, value]): Fact[] =>
    value ? [[label, label === 'Comment' ? printableLines(value) : printable(value)]] : [],
  );
}

/** For a file that every other system shows as having 0 bytes. */
export function looksEmptyNote({
  kind,
  dataFork,
  resourceFork,
  resources,
}: FileDescription): string | undefined {
  const isBareMap = resourceFork.format === 'mac' && resources.length === 0;
  if (kind !== 'file' || dataFork.length > 0 || resourceFork.length === 0 || isBareMap) return undefined;
  const size = formatSize(resourceFork.length);
  return `This file looks empty outside a Mac, but it is not: its content is in the resource fork (${size}).`;
}

export function resourceSummary({
  resourceFork,
  resources,
  resourcesInData,
  damage,
}: FileDescription): string {
  if (resourceFork.format === 'none' && !resourcesInData) return 'There is no resource fork.';
  if (resourceFork.format === 'other') return 'The resource fork holds other data, not a list of resources.';
  if (resources.length === 0) {
    const isBroken = damage.some(({ forkOffset }) => forkOffset !== null);
    return isBroken ? 'No resource can be read.' : 'The resource fork holds no resources.';
  }
  const noun = resourceFork.format === 'iigs' ? 'Apple IIgs resource' : 'resource';
  const types = new Set(resources.map(({ type }) => type)).size;
  return `${counted(resources.length, noun)} of ${counted(types, 'type')}${resourcesInData ? ', in the data fork' : ''}`;
}

export function damageSentence({ message }: DamageDescription): string {
  return `${capitalised(printable(message)).replace(/\.$/, '')}.`;
}

function fieldText(name: string, value: FieldValue): string {
  if (Array.isArray(value)) return flagList(value) || 'none';
  if (typeof value === 'object')
    return Object.entries(value)
      .map((part) => part.join(' '))
      .join(', ');
  if (typeof value === 'number') return HEX_FIELDS[name] ? hexNumber(value, HEX_FIELDS[name]) : String(value);
  if (name === 'comment') return printableLines(value) || 'none';
  return (DATE_FIELDS.some((field) => field === name) ? dateText(value) : printable(value)) || 'none';
}

export function fieldFacts(fields: EntryFields): Fact[] {
  const { fileType, creator } = fields;
  // The bytes of a ProDOS type, in a Mac's Finder info, are no letters.
  const isProdos = typeof fileType === 'string' && fileType.startsWith('p') && creator === 'pdos';
  const shown = isProdos ? { ...fields, fileType: `ProDOS ${codesInWords({ fileType, creator })}` } : fields;
  return Object.entries(shown).map(([name, value]) => [capitalised(spaced(name)), fieldText(name, value)]);
}

/** A fact with no label is the whole value. */
export function attributeFacts(value: AttributeValue): Fact[] {
  switch (value.kind) {
    case 'tags':
      return value.tags.map(({ name, colour }) => [
        '',
        printable(name) + (colour === 'none' ? '' : ` (${colour})`),
      ]);
    case 'comment':
    case 'text':
      return [['', printableLines(value.text).trimEnd()]];
    case 'whereFrom':
      return value.origins.map((origin) => ['', printable(origin)]);
    case 'quarantine': {
      const named = value.flags.length > 0 ? ` (${flagList(value.flags)})` : '';
      const facts: Fact[] = [
        ['Set by', printable(value.agent)],
        ['Date', dateText(value.date ?? '')],
        ['Flags', hexNumber(value.flagBits, 4) + named],
        ['Event', printable(value.event)],
      ];
      return facts.filter(([, text]) => text !== '');
    }
    case 'date':
      return [['', dateText(value.date)]];
    case 'plist':
      return [['', printableLines(JSON.stringify(value.plist, undefined, 2))]];
    case 'binary':
      return [];
    default:
      return assertNever(value);
  }
}

export function contentFacts(content: ResourceContent): Fact[] {
  const rest: Fact[] = 'truncated' in content && content.truncated ? [['', '… (the rest is not shown)']] : [];
  switch (content.kind) {
    case 'version': {
      const facts: Fact[] = [
        ['Version', content.version],
        ['Short', content.short],
        ['Long', content.long],
      ];
      return facts.filter(([, text]) => text !== '').map(([label, text]) => [label, printableLines(text)]);
    }
    case 'text':
      return [['', printableLines(content.text)], ...rest];
    case 'strings':
      return [
        ...content.strings.map((text, index): Fact => [String(index + 1), printableLines(text)]),
        ...rest,
      ];
    default:
      return assertNever(content);
  }
}
