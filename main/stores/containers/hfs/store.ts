// What HFS keeps of a Mac file. Whatever the file that reads back lacks is a listed loss.
import { assemble } from '../../../../shared/formats/carrier/pack';
import type { ItemFacts } from '../../../../shared/formats/volume/volume';
import { EMPTY_RANGE, isAscii, put16, uint16At } from '../../../../shared/model/bytes';
import { fromMacTime, toMacTime } from '../../../../shared/model/dates';
import { encodingInFinderInfo, SCRIPT_AT } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import { fileInfoOf, finderInfoOf, MACINTOSH_FLAGS } from '../../../../shared/model/file-info';
import { FINDER_FLAGS, fitFinderInfo } from '../../../../shared/model/finder-info';
import { emptyMetadata, EntryId, type MacFile } from '../../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../../shared/model/options';
import { formatSize } from '../../../../shared/model/text';
import type { Placement, Store } from '../../store';
import { classicMetadata } from '../classic-metadata';
import { bytesOfName, encodingOf } from './names';

/** A fork's length is a signed number of 32 bits. */
export const LONGEST_FORK = 2 ** 31 - 1;
const FLAGS_AT = 8;
const LAST_SECOND = 0xffffffff;

export function factsOf(
  file: MacFile,
  { name, isTop }: Omit<Placement, 'modifiedMs'>,
  options: ConvertOptions,
): ItemFacts {
  const { dates, macintoshFlags = 0 } = fileInfoOf(file);
  const nameBytes = bytesOfName(name, options);
  const finderInfo = Uint8Array.from(fitFinderInfo(finderInfoOf(file)));
  // A mark of another script would make a Mac misread the name.
  const marked = encodingInFinderInfo(finderInfo);
  if (marked && marked !== encodingOf(options) && !isAscii(nameBytes)) finderInfo[SCRIPT_AT] = 0;
  const isFile = file.kind === 'file';
  if (isTop && !isFile)
    put16(finderInfo, FLAGS_AT, uint16At(finderInfo, FLAGS_AT) & ~FINDER_FLAGS.nameLocked);
  const modifiedMs = dates.modified ?? file.modifiedMs;
  const modified = toMacTime(modifiedMs) || (modifiedMs < 0 ? 1 : LAST_SECOND);
  const statesDates = file.entries.has(EntryId.dates) || file.entries.has(EntryId.fileInfo);
  return {
    name: nameBytes,
    finderInfo,
    locked: isFile && (macintoshFlags & MACINTOSH_FLAGS.locked) !== 0,
    isProtected: isFile && (macintoshFlags & MACINTOSH_FLAGS.protected) !== 0,
    created: statesDates ? toMacTime(dates.created) : modified,
    modified,
    backedUp: toMacTime(dates.backedUp),
  };
}

export const hfsStore: Store = {
  shape: () => ({}),
  laysPlainFiles: true,
  lay(file, placement, options) {
    const { kind, dataFork } = file;
    const resourceFork = kind === 'file' ? file.resourceFork : EMPTY_RANGE;
    const longest = Math.max(dataFork.length, resourceFork.length);
    if (longest > LONGEST_FORK)
      throw new TwoforkError('too-large', `HFS counts to 2 GiB, and a fork needs ${formatSize(longest)}.`);
    const facts = factsOf(file, placement, options);
    const readsBackAs = assemble({
      kind,
      name: placement.name,
      modifiedMs: fromMacTime(facts.modified) ?? file.modifiedMs,
      dataFork,
      metadata: { ...emptyMetadata(), ...classicMetadata(facts), resourceFork },
      wrapped: true,
    });
    return { companions: [], hasFixedFields: true, readsBackAs };
  },
};
