// What MacBinary and BinHex have in common: one file, with a short name and forks that count to 4 GiB.
import { assemble } from '../../../shared/formats/carrier/pack';
import { NO_BYTES } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { MAX_UINT32 } from '../../../shared/model/limits';
import { emptyMetadata, EntryId, type MacFile } from '../../../shared/model/mac-file';
import type { NameEncoding } from '../../../shared/model/options';
import { formatSize } from '../../../shared/model/text';
import { UNNAMED } from '../../../shared/naming/rule-set';
import { timeOfSingle } from '../layouts/single/names';
import type { ClassicMetadata } from './classic-metadata';
import { decodeWrappedName } from './classic-name';
import type { Decoding, ListedMember } from './listing';
import { nameFromWrapper } from './names';
import type { Piece } from './pieces';

export function checkForksFit({ dataFork, resourceFork }: MacFile, format: string): void {
  const longest = Math.max(dataFork.length, resourceFork.length);
  if (longest <= MAX_UINT32) return;
  throw new TwoforkError('too-large', `${format} counts to 4 GiB, and a fork needs ${formatSize(longest)}.`);
}

function nameIn(
  { entries }: ClassicMetadata,
  encoding: NameEncoding,
  wrapperName?: string,
): ReturnType<typeof decodeWrappedName> {
  const name = entries.get(EntryId.realName) ?? NO_BYTES;
  return decodeWrappedName({ name, finderInfo: entries.get(EntryId.finderInfo) }, encoding, wrapperName);
}

/** The file as it will be read back from a wrapper that holds this metadata and has the file's time. */
export function readsBackFrom(
  metadata: ClassicMetadata,
  file: MacFile,
  encoding: NameEncoding,
  wrapperName = file.name,
): MacFile {
  const shown = { ...emptyMetadata(), ...metadata, resourceFork: file.resourceFork };
  return assemble({
    kind: 'file',
    name: nameIn(metadata, encoding, wrapperName).name || UNNAMED,
    modifiedMs: timeOfSingle(shown, file.modifiedMs),
    dataFork: file.dataFork,
    metadata: shown,
    wrapped: true,
  });
}

export function wrappedMember(
  wrapper: Omit<Decoding, 'scratch'>,
  metadata: ClassicMetadata,
  dataFork: Piece[],
  resourceFork: Piece[],
): ListedMember {
  const { name, notices } = nameIn(metadata, wrapper.encoding, wrapper.name);
  return {
    segments: [name || nameFromWrapper(wrapper.name)],
    kind: 'file',
    literal: true,
    content: dataFork,
    mac: { ...metadata, resourceFork },
    modifiedMs: timeOfSingle({ ...emptyMetadata(), ...metadata }, wrapper.modifiedMs),
    mode: wrapper.mode,
    notices,
  };
}
