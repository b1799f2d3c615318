// A description as lines for a terminal. Everything that came from the file is made printable.
import type { DamageDescription, FileDescription } from '../../../shared/details/description';
import {
  attributeFacts,
  contentFacts,
  damageSentence,
  entryNumber,
  type Fact,
  fieldFacts,
  flagList,
  infoFacts,
  looksEmptyNote,
  resourceSummary,
} from '../../../shared/details/wording';
import { counted, printable } from '../../../shared/model/text';

/** A long text resource would bury the rest; --json has all of it. */
const MAX_VALUE_LINES = 12;

function indented(lines: readonly string[], depth = 1): string[] {
  return lines.map((line) => ('  '.repeat(depth) + line).trimEnd());
}

function factLines(facts: readonly Fact[]): string[] {
  const width = facts.reduce((widest, [label]) => Math.max(widest, (label && label.length + 2) || 0), 0);
  return facts.flatMap(([label, value]) =>
    value.split('\n').map((line, index) => (index === 0 ? label : '').padEnd(width) + line),
  );
}

function valueLines(facts: readonly Fact[]): string[] {
  const lines = factLines(facts);
  const hidden = lines.length - MAX_VALUE_LINES;
  const shown =
    hidden > 1 ? [...lines.slice(0, MAX_VALUE_LINES), `… ${hidden} more lines (see --json)`] : lines;
  return indented(shown);
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', title, ...indented(lines)] : [];
}

function entrySections({ parts, entries }: FileDescription): string[] {
  const linesOf = (part: number | null): string[] =>
    entries
      .filter((entry) => entry.part === part)
      .flatMap(({ id, name, offset, length, fields }) => [
        `${entryNumber(id).padEnd(3)} ${name}, ${counted(length, 'byte')}${offset === null ? '' : ` at ${offset}`}`,
        ...indented(factLines(fieldFacts(fields)), 3),
      ]);
  return [
    ...parts.flatMap(({ path, holes }, part) =>
      section(`Entries in ${printable(path)}`, [
        ...linesOf(part),
        ...holes.map(({ offset, length }) => `-   unused, ${counted(length, 'byte')} at ${offset}`),
      ]),
    ),
    ...section(
      entries.some(({ part }) => part !== null) ? 'Entries kept elsewhere' : 'Entries',
      linesOf(null),
    ),
  ];
}

function resourceSection(file: FileDescription): string[] {
  if (file.resourceFork.format === 'none' && !file.resourcesInData) return [];
  const lines = file.resources.flatMap(
    ({ type, id, name, length, expandedLength, flags, damaged, content }) => {
      const size =
        counted(length, 'byte') +
        (expandedLength === undefined ? '' : ` (${counted(expandedLength, 'byte')} expanded)`);
      const notes = [size, flagList(flags), damaged && 'damaged'].filter(Boolean).join(', ');
      const title = `'${printable(type)}' ${id}${name ? ` "${printable(name)}"` : ''}, ${notes}`;
      return [title, ...(content ? valueLines(contentFacts(content)) : [])];
    },
  );
  return ['', resourceSummary(file), ...indented(lines)];
}

function placeOf({ path, offset, forkOffset }: DamageDescription): string {
  if (offset !== null) return `${printable(path)}, byte ${offset}`;
  if (forkOffset !== null) return `${printable(path)}, byte ${forkOffset} of the resource fork`;
  return printable(path);
}

export function textReport(file: FileDescription): string[] {
  const forks = { 'Data fork': file.dataFork, 'Resource fork': file.resourceFork };
  const facts = infoFacts(file).map(([label, value]): Fact => {
    const fork = label in forks ? forks[label as keyof typeof forks] : undefined;
    return [label, fork?.length ? `${value}\nSHA-256 ${fork.sha256}` : value];
  });
  const notes = [looksEmptyNote(file) ?? [], file.notices.map(({ message }) => printable(message))].flat();
  const attributes = file.attributes.flatMap(({ name, length, value }) => [
    `${printable(name)}, ${counted(length, 'byte')}`,
    ...valueLines(attributeFacts(value)),
  ]);
  const damage = file.damage.map((fault) => `${damageSentence(fault)} (${placeOf(fault)})`);
  return [
    printable(file.source),
    ...indented([
      ...factLines([['Name', printable(file.name)], ...facts]),
      ...section('Notes', notes),
      ...section('Sidecars', (file.sidecars ?? []).map(printable)),
      ...entrySections(file),
      ...section('Attributes', attributes),
      ...resourceSection(file),
      ...section('Damage', damage),
    ]),
  ];
}
