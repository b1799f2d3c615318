import { encodeMacBinary, type MacBinaryFacts } from '../../../../shared/formats/macbinary/encode';
import {
  keptFinderInfo,
  MAX_COMMENT_BYTES,
  MAX_WRITTEN_NAME_BYTES,
} from '../../../../shared/formats/macbinary/header';
import { NO_BYTES } from '../../../../shared/model/bytes';
import { toMacTime } from '../../../../shared/model/dates';
import { fileInfoOf, finderInfoOf, MACINTOSH_FLAGS } from '../../../../shared/model/file-info';
import { fitFinderInfo } from '../../../../shared/model/finder-info';
import { EntryId, type MacFile } from '../../../../shared/model/mac-file';
import { classicMetadata } from '../classic-metadata';
import { classicName } from '../classic-name';
import type { FileWrapper, WrapOptions } from '../wrapper';
import { checkForksFit, readsBackFrom } from '../wrapped-file';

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

export const wrapper: FileWrapper = {
  project: (file, options, name) =>
    readsBackFrom(classicMetadata(factsOf(file, options)), file, options.encoding, name),
  encode: (file, options) => encodeMacBinary(factsOf(file, options), file.dataFork, file.resourceFork),
};
