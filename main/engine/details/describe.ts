import type {
  AttributeDescription,
  DamageDescription,
  EntryDescription,
  FileDescription,
  ResourceDescription,
} from '../../../shared/details/description';
import { nameOfEntry } from '../../../shared/details/entry-name';
import { kindOf } from '../../../shared/details/kinds';
import { decodeEntryFields, withoutPadding } from '../../../shared/formats/apple-file/entry-fields';
import { decodeAttributeValue } from '../../../shared/formats/attribute-values/decode';
import { expandedIfPossible } from '../../../shared/formats/dcmp/expand';
import {
  decodeResourceContent,
  holdsText,
  MAX_TEXT_BYTES,
} from '../../../shared/formats/resource-fork/contents';
import { isDecodable } from '../../../shared/formats/resource-fork/resource';
import { readHead } from '../../../shared/model/bytes';
import { fileInfoOf, finderInfoOf, MACINTOSH_FLAGS } from '../../../shared/model/file-info';
import { decodeFileFinderInfo, fitFinderInfo, flagNames } from '../../../shared/model/finder-info';
import { prodosTypeInWords, prodosTypeOfCodes } from '../../../shared/model/prodos-types';
import { LIMITS } from '../../../shared/model/limits';
import { EntryId } from '../../../shared/model/mac-file';
import { titleOf } from '../../stores/formats';
import { looksLikeText } from '../plan/describe';
import { sha256Of } from '../scan/fingerprint';
import type { Inspection } from './inspection';
import { readPlist } from './read-plist';

/** Text decoded for one file's resources, and again for its attributes. */
const TEXT_BUDGET = 4 * 1024 * 1024;

function isoDate(time: number | undefined): string | null {
  return time === undefined ? null : new Date(time).toJSON();
}

function describeEntries({ stored, opened, decodeText }: Inspection): EntryDescription[] {
  const seen = new Set<string>();
  return stored.entries.map(({ id, part, offset, length, content, dialect }) => {
    // Repeats of an entry are damage, and decoding each could multiply a small file's output.
    const isRepeat = seen.has(`${part}/${id}`);
    seen.add(`${part}/${id}`);
    const context = { dialect, kind: opened.file.kind, decodeText };
    const isReadable = !isRepeat && content.length > 0;
    const fields = isReadable ? decodeEntryFields(id, readHead(content, LIMITS.nameBytes), context) : {};
    return { id, name: nameOfEntry(id, length, dialect), part, offset, length, fields };
  });
}

function describeAttributes({ opened }: Inspection): AttributeDescription[] {
  let budget = TEXT_BUDGET;
  return [...opened.file.attributes]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, bytes]) => {
      const value = budget > 0 ? decodeAttributeValue(name, bytes, readPlist) : { kind: 'binary' as const };
      if (value.kind !== 'binary') budget -= JSON.stringify(value).length;
      return { name, length: bytes.length, value };
    });
}

function describeResources({ fork, forkIsInData, opened, decodeText }: Inspection): ResourceDescription[] {
  // Resources can share their bytes, so the fork's own length is a limit too.
  let stored = opened.file[forkIsInData ? 'dataFork' : 'resourceFork'].length;
  let budget = TEXT_BUDGET;
  return fork.resources.map((resource) => {
    const { type, id, name, flags, offset, data, damaged } = resource;
    const expanded = stored > 0 ? expandedIfPossible(resource) : resource;
    const isShown = Math.min(stored, budget) > 0 && holdsText(type) && isDecodable(expanded);
    // eslint-disable-next-line no-restricted-syntax -- This is a resource's flag, and not the format.
    if (isShown || flags.includes('compressed')) stored -= Math.min(data.length, MAX_TEXT_BYTES);
    if (isShown) budget -= Math.min(expanded.data.length, MAX_TEXT_BYTES);
    const content = (isShown && decodeResourceContent(type, expanded.data, decodeText)) || null;
    return {
      type,
      id,
      name: name ? decodeText(name) : null,
      flags,
      offset,
      length: data.length,
      ...(expanded.data !== data && { expandedLength: expanded.data.length }),
      damaged,
      content,
    };
  });
}

function describeDamage({ opened, stored, fork, forkIsInData }: Inspection): DamageDescription[] {
  const forkName = forkIsInData ? 'dataFork' : 'resourceFork';
  const { length } = opened.file[forkName];
  const holder = stored.entries.find(
    ({ id, content }) => id === EntryId[forkName] && content.length === length,
  );
  const path = stored.parts[holder?.part ?? -1]?.path ?? opened.source;
  const start = holder?.offset ?? null;
  const inFork = fork.damage.map(({ message, offset = 0 }) => ({
    message,
    path,
    entryId: EntryId[forkName],
    offset: start === null ? null : start + offset,
    forkOffset: offset,
  }));
  const inFile = opened.damage.map(({ message, path, entryId = null, offset = null }) => ({
    message,
    path,
    entryId,
    offset,
    forkOffset: null,
  }));
  return [...inFile, ...inFork];
}

/** Everything that is known of one file. The forks are read whole only for `checksums`. */
export function describe(inspection: Inspection, { checksums }: { checksums: boolean }): FileDescription {
  const { opened, stored, fork, forkIsInData, decodeText } = inspection;
  const { file } = opened;
  const { layout } = stored;
  const { dates, macintoshFlags = 0, prodos: storedProdos } = fileInfoOf(file);
  // A folder has its flags and label in the same place, and a window's rectangle where the codes are.
  const finder = decodeFileFinderInfo(fitFinderInfo(finderInfoOf(file)));
  const { fileType = '', creator = '' } = file.kind === 'file' ? finder : {};
  const prodos = storedProdos ?? prodosTypeOfCodes(fileType, creator);
  const textOf = (id: number): string | null => {
    const bytes = file.entries.get(id)?.subarray(0, LIMITS.nameBytes);
    return (bytes && decodeText(withoutPadding(bytes))) || null;
  };
  const attributes = describeAttributes(inspection);
  const [finderComment] = attributes.flatMap(({ value }) => (value.kind === 'comment' ? [value.text] : []));
  const isAlias = finder.flags.includes('alias');

  return {
    source: opened.source,
    kind: file.kind,
    format: opened.from,
    formatTitle: titleOf(opened.from),
    version: layout?.dialect.generation ?? (opened.version as FileDescription['version']) ?? null,
    byteOrder: layout ? (layout.littleEndian ? 'little-endian' : 'big-endian') : null,
    homeSystem: layout?.dialect.home || layout?.filler || null,
    name: file.name,
    realName: textOf(EntryId.realName),
    kindDescription: kindOf({ kind: file.kind, name: file.name, fileType, creator, isAlias }).description,
    fileType: fileType || null,
    creator: creator || null,
    prodos: prodos && prodosTypeInWords(prodos),
    flags: [...finder.flags, ...flagNames(macintoshFlags, MACINTOSH_FLAGS)],
    label: finder.label,
    dates: {
      created: isoDate(dates.created),
      modified: isoDate(dates.modified ?? file.modifiedMs),
      backedUp: isoDate(dates.backedUp),
      accessed: isoDate(dates.accessed),
    },
    comment: textOf(EntryId.comment) ?? (finderComment || null),
    dataFork: {
      length: file.dataFork.length,
      sha256: checksums ? sha256Of(file.dataFork) : null,
      isText: looksLikeText(file),
    },
    resourceFork: {
      length: file.resourceFork.length,
      sha256: checksums ? sha256Of(file.resourceFork) : null,
      format: forkIsInData && file.resourceFork.length === 0 ? 'none' : fork.format,
    },
    parts: stored.parts,
    sidecars: opened.sidecars ?? [],
    entries: describeEntries(inspection),
    attributes,
    resources: describeResources(inspection),
    ...(forkIsInData && { resourcesInData: true }),
    appraisal: opened.appraisal ?? null,
    notices: opened.notices,
    damage: describeDamage(inspection),
  };
}
