import { decodeMacBinary } from '../../../shared/formats/macbinary/decode';
import { encodeMacBinary, type MacBinaryFacts } from '../../../shared/formats/macbinary/encode';
import {
  keptFinderInfo,
  MAX_COMMENT_BYTES,
  MAX_WRITTEN_NAME_BYTES,
} from '../../../shared/formats/macbinary/header';
import { chunksOf, isAllZero, NO_BYTES } from '../../../shared/model/bytes';
import { decodeDates, encodeDates, fromMacTime, toMacTime } from '../../../shared/model/dates';
import { encodeFileInfo, fileInfoOf, finderInfoOf, MACINTOSH_FLAGS } from '../../../shared/model/file-info';
import { fitFinderInfo } from '../../../shared/model/finder-info';
import { EntryId, type MacFile, VERSION_2 } from '../../../shared/model/mac-file';
import { checkForksFit, type ClassicMetadata, classicName, readsBackFrom, spoolSingle } from './classic-file';
import type { Container, WrapOptions } from './container';
import { unpackWith } from './spool';

function metadataOf({ name, finderInfo, locked, comment, ...times }: MacBinaryFacts): ClassicMetadata {
  const entries = new Map<number, Uint8Array>([[EntryId.realName, name]]);
  if (comment.length > 0) entries.set(EntryId.comment, comment);
  if (!isAllZero(finderInfo)) entries.set(EntryId.finderInfo, finderInfo);

  const dates = { created: fromMacTime(times.created), modified: fromMacTime(times.modified) };
  const macintoshFlags = locked ? MACINTOSH_FLAGS.locked : 0;
  const inVersion2 = decodeDates(encodeDates(dates));
  // Version 2 starts in 1931, and a Mac with a dead clock battery dated its files 1904.
  if (inVersion2.created !== dates.created || inVersion2.modified !== dates.modified) {
    entries.set(EntryId.fileInfo, encodeFileInfo({ dates, macintoshFlags }, 'Macintosh') ?? NO_BYTES);
    return { entries, dialect: { generation: '1', home: 'Macintosh' } };
  }
  if (times.created !== 0 || times.modified !== 0) entries.set(EntryId.dates, encodeDates(dates));
  if (locked) entries.set(EntryId.macintoshInfo, Uint8Array.of(0, 0, 0, macintoshFlags));
  return { entries, dialect: VERSION_2 };
}

function factsOf(file: MacFile, { encoding }: WrapOptions): MacBinaryFacts {
  checkForksFit(file, 'MacBinary');
  const { dates, macintoshFlags = 0 } = fileInfoOf(file);
  return {
    name: classicName(file, encoding, MAX_WRITTEN_NAME_BYTES),
    finderInfo: keptFinderInfo(fitFinderInfo(finderInfoOf(file))),
    locked: (macintoshFlags & MACINTOSH_FLAGS.locked) !== 0,
    created: toMacTime(dates.created),
    modified: toMacTime(dates.modified ?? file.modifiedMs),
    comment: (file.entries.get(EntryId.comment) ?? NO_BYTES).subarray(0, MAX_COMMENT_BYTES),
  };
}

export const macBinary: Container = {
  unpack: unpackWith((content, spool) =>
    Array.from(decodeMacBinary(content), (file) => ({
      ...spoolSingle(spool, {
        metadata: metadataOf({ ...file.header, comment: file.comment }),
        dataFork: chunksOf(file.dataFork),
        resourceFork: chunksOf(file.resourceFork),
        damage: file.damage,
      }),
      amidData: file.hasTrailer,
      hasUnreadMetadata: file.hasSecondaryHeader,
    })),
  ),
  wrapper: {
    project: (file, options) => readsBackFrom(metadataOf(factsOf(file, options)), file, options.encoding),
    encode: (file, options) => encodeMacBinary(factsOf(file, options), file.dataFork, file.resourceFork),
  },
};
