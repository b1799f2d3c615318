import { KEPT_FINDER_BYTES, MAX_NAME_BYTES } from '../../../shared/formats/binhex/alphabet';
import { decodeBinHex } from '../../../shared/formats/binhex/decode';
import { encodeBinHex } from '../../../shared/formats/binhex/encode';
import { type ByteRange, isAllZero } from '../../../shared/model/bytes';
import { finderInfoOf } from '../../../shared/model/file-info';
import { fitFinderInfo } from '../../../shared/model/finder-info';
import { EntryId, type MacFile, VERSION_2 } from '../../../shared/model/mac-file';
import { checkForksFit, type ClassicMetadata, classicName, readsBackFrom, spoolSingle } from './classic-file';
import type { Container, Member, WrapOptions } from './container';
import { type Spool, unpackWith } from './spool';
import { unreadable } from './unreadable';

interface Facts {
  name: Uint8Array;
  finderInfo: Uint8Array;
}

function metadataOf({ name, finderInfo }: Facts): ClassicMetadata {
  const entries = new Map<number, Uint8Array>([[EntryId.realName, name]]);
  if (!isAllZero(finderInfo)) entries.set(EntryId.finderInfo, finderInfo);
  return { entries, dialect: VERSION_2 };
}

function factsOf(file: MacFile, { encoding }: WrapOptions): Facts {
  checkForksFit(file, 'BinHex');
  return {
    name: classicName(file, encoding, MAX_NAME_BYTES),
    finderInfo: fitFinderInfo(finderInfoOf(file)?.subarray(0, KEPT_FINDER_BYTES)),
  };
}

/** Empty when the text holds no file with a whole header. */
export function spoolBinHex(content: ByteRange, spool: Spool): Member[] {
  const members: Member[] = [];
  let headless = false;
  let amidText = false;
  for (const file of decodeBinHex(content, () => (amidText = true))) {
    if (file) members.push(spoolSingle(spool, { ...file, metadata: metadataOf(file) }));
    else headless = true;
  }
  if (headless)
    members.at(-1)?.damage?.push({ message: 'another BinHex file in the text is cut short in its header' });
  return members.map((member) => ({ ...member, amidText }));
}

export const binHex: Container = {
  unpack: unpackWith((content, spool) => {
    const members = spoolBinHex(content, spool);
    if (members.length > 0) return members;
    throw unreadable('Its BinHex text is missing, or ends inside the header.');
  }),
  wrapper: {
    project: (file, options) => readsBackFrom(metadataOf(factsOf(file, options)), file, options.encoding),
    encode: (file, options) => encodeBinHex(factsOf(file, options), file.dataFork, file.resourceFork),
  },
};
