import { appleFileKindOf } from '../../../../shared/formats/apple-file/layout';
import {
  decodeFinderDat,
  decodeRecord,
  FINDER_INFO_AT,
  type FinderRecord,
  isCutShort,
  MAX_INDEX_BYTES,
  RECORD_LENGTH,
} from '../../../../shared/formats/pc-exchange/finder-dat';
import { type ByteRange, NO_BYTES, readBytes } from '../../../../shared/model/bytes';
import { fromMacTime } from '../../../../shared/model/dates';
import { sameName } from '../../../../shared/model/differences';
import { decodeClassicName } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import { emptyMetadata } from '../../../../shared/model/mac-file';
import { foldedName } from '../../../../shared/naming/all-rules';
import { classicMetadata } from '../../containers/classic-metadata';
import type {
  Decoded,
  FolderListing,
  Format,
  FoundSidecar,
  ListedFile,
  DescribedFile,
  SidecarFolder,
} from '../../format';
import { looksLikeFork } from '../bare-fork';

export const FORK_FOLDER: SidecarFolder = { name: 'resource.frk', ignoresCase: true };

/** Any role but these two is the offset of a record in the index. */
const FORK = 'fork';
const BROKEN_INDEX = 'broken';

const INDEX = 'FINDER.DAT';
const isIndexName = (name: string): boolean => name.length === INDEX.length && name.toUpperCase() === INDEX;
const bytesOfIndex = (content: ByteRange): Uint8Array =>
  content.length > MAX_INDEX_BYTES ? NO_BYTES : readBytes(content);

/** Finder's slash is a colon on a Unix disk. */
const spelledOnDisk = (name: string): string => name.replaceAll('/', ':');

const canHaveRecord = ({ kind }: ListedFile): boolean => kind === 'file' || kind === 'folder';

interface Match<Each> {
  index: Each;
  record: FinderRecord;
  name: string;
  data?: Each;
}

/** Long names are matched first, since a stale record can hold the 8.3 name that another file has now. */
function matchRecords<Each extends ListedFile>(folder: FolderListing<Each>, indexes: Each[]): Match<Each>[] {
  const read = (content: ByteRange): FinderRecord[] => decodeFinderDat(bytesOfIndex(content));
  const matches = indexes.flatMap((index) =>
    (folder.look(index, read) ?? []).map((record): Match<Each> => ({
      index,
      record,
      name: spelledOnDisk(decodeClassicName(record.name, folder.choices.encoding ?? 'auto')),
    })),
  );
  const taken = new Set(indexes);
  for (const nameOf of [({ name }: Match<Each>) => name, ({ record }: Match<Each>) => record.shortName]) {
    for (const match of matches) {
      const data = match.data ? undefined : folder.find(nameOf(match));
      if (!data || taken.has(data) || !canHaveRecord(data)) continue;
      taken.add(data);
      match.data = data;
    }
  }
  return matches;
}

function* findForksAndRecords<Each extends ListedFile>(
  folder: FolderListing<Each>,
  indexes: Each[],
): Generator<FoundSidecar<Each>> {
  const bare = folder.filesIn(FORK_FOLDER).filter((file) => folder.look(file, appleFileKindOf) !== 'double');
  const forks = new Map(bare.map((file) => [foldedName(file.name), file]));
  const takeFork = (...names: string[]): Each | undefined => {
    const key = names.map(foldedName).find((name) => forks.has(name)) ?? '';
    const fork = forks.get(key);
    forks.delete(key);
    return fork;
  };
  const matches = matchRecords(folder, indexes);
  const hasFork = (file: Each): boolean => folder.look(file, ({ length }) => length > 0) !== false;
  // A record whose data file is gone still names its fork, unless a live file has that.
  for (const { index, record, name, data } of [
    ...matches.filter(({ data }) => data),
    ...matches.filter(({ data }) => !data),
  ]) {
    const isFree = data !== undefined || !(folder.find(name) ?? folder.find(record.shortName));
    const fork = isFree && data?.kind !== 'folder' ? takeFork(record.shortName, name) : undefined;
    if (!data && !(fork && hasFork(fork))) continue;
    const dataName = data?.name ?? name;
    if (fork) yield { file: fork, dataName, role: FORK, makesFile: true };
    yield { file: index, dataName, role: String(record.offset), shared: true };
  }
  for (const file of forks.values()) {
    const dataName = folder.find(file.name)?.name ?? file.name;
    yield { file, dataName, role: FORK, makesFile: folder.look(file, looksLikeFork) };
  }
}

function* find<Each extends ListedFile>(folder: FolderListing<Each>): Generator<FoundSidecar<Each>> {
  const indexes = folder.children.filter(({ name, kind }) => kind === 'file' && isIndexName(name));
  const found = [...findForksAndRecords(folder, indexes)];
  yield* found;
  for (const index of indexes) {
    const isWhole = folder.look(index, (content) => !isCutShort(bytesOfIndex(content)));
    if (isWhole && !folder.isDamaged(index)) continue;
    // Any file here may have had a record in the part that cannot be read.
    const names = new Set([
      ...folder.children
        .filter((file) => canHaveRecord(file) && !isIndexName(file.name))
        .map(({ name }) => name),
      ...found.filter(({ makesFile }) => makesFile).map(({ dataName }) => dataName),
    ]);
    for (const dataName of names) yield { file: index, dataName, role: BROKEN_INDEX, shared: true };
  }
}

function read(
  files: { role: string; content: ByteRange }[],
  { kind, nameOnDisk, encoding }: DescribedFile,
): Decoded {
  const decoded: Decoded = { metadata: emptyMetadata(), damage: [] };
  for (const { role, content } of files) {
    if (role === FORK) {
      decoded.metadata.resourceFork = content;
      continue;
    }
    if (role === BROKEN_INDEX) {
      decoded.damage.push({ message: `the ${INDEX} of its folder is cut short`, offset: content.length });
      continue;
    }
    const offset = Number(role);
    const record =
      offset + RECORD_LENGTH <= content.length && decodeRecord(readBytes(content, offset, RECORD_LENGTH), 0);
    const name = record && decodeClassicName(record.name, encoding);
    const isOurs =
      record &&
      name &&
      [spelledOnDisk(name), record.shortName].map(foldedName).includes(foldedName(nameOnDisk));
    if (!record || !name || !isOurs)
      throw new TwoforkError('source-changed', 'Its record in FINDER.DAT has changed.');
    Object.assign(decoded.metadata, classicMetadata(record));
    if (!sameName(name, nameOnDisk)) decoded.name = name;
    if (kind === 'file') decoded.modifiedMs = fromMacTime(record.modified);
  }
  return decoded;
}

const finderInfoAt = (role: string): number | undefined =>
  /^\d+$/.test(role) ? Number(role) + FINDER_INFO_AT : undefined;

export const pcExchange: Format = {
  id: 'pc-exchange',
  title: 'PC Exchange',
  aliases: ['file-exchange'],
  family: 'other',
  sidecars: { folders: [FORK_FOLDER], indexName: INDEX, mayBeNamed: isIndexName, find, read, finderInfoAt },
};
