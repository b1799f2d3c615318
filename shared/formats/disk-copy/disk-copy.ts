// Disk Copy 4.2: a header, a floppy's blocks, then 12 bytes of tags for each block.
import {
  asciiText,
  type ByteRange,
  chunksOf,
  readBytes,
  sliceRange,
  uint16At,
  uint32At,
} from '../../model/bytes';
import { counted } from '../../model/text';
import type { Envelope } from '../disk/disk';
import { UNREAD } from '../unread-disks/unread-disks';
import { BLOCK, isWholeBlocks, pascalBytes } from '../volume/volume';

const DISK_COPY_HEADER_LENGTH = 84;

const AT = { dataLength: 64, tagsLength: 68, dataChecksum: 72, tagsChecksum: 76, magic: 82 };
const MAGIC = 0x0100;
const MAX_NAME_BYTES = 63;
const TAG_LENGTH = 12;
/** The Lisa's hard disks have longer tags. */
const TAG_LENGTHS = [0, TAG_LENGTH, 20, 24];
/** The smallest floppy has 800 blocks. */
const FLOPPY_BLOCKS = 800;
const FOREIGN_NAME = '-not a Macintosh disk-';
/** The file id in the tag of a Lisa disk's first block. */
const LISA_BOOT = { at: 4, id: 0xaaaa };

interface DiskCopyHeader {
  dataLength: number;
  tagsLength: number;
  dataChecksum: number;
  tagsChecksum: number;
  /** Disk Copy found no Macintosh volume on the disk. Other programs give that name to any disk. */
  isNamedForeign: boolean;
}

/** Undefined for bytes that are not a header. Its magic number is weak, so others can pass. */
function decodeDiskCopyHeader(head: Uint8Array): DiskCopyHeader | undefined {
  if (head.length < DISK_COPY_HEADER_LENGTH || uint16At(head, AT.magic) !== MAGIC) return undefined;
  const dataLength = uint32At(head, AT.dataLength);
  const tagsLength = uint32At(head, AT.tagsLength);
  if ((head[0] as number) > MAX_NAME_BYTES || !isWholeBlocks(dataLength)) return undefined;
  return {
    dataLength,
    tagsLength,
    dataChecksum: uint32At(head, AT.dataChecksum),
    tagsChecksum: uint32At(head, AT.tagsChecksum),
    isNamedForeign: asciiText(pascalBytes(head, 0, MAX_NAME_BYTES)) === FOREIGN_NAME,
  };
}

const tagsStart = ({ dataLength }: DiskCopyHeader): number => DISK_COPY_HEADER_LENGTH + dataLength;

/** Whether the lengths alone show the file to be an image. Transfers pad a file by up to a block. */
function lengthsAgree(header: DiskCopyHeader, fileLength: number): boolean {
  const blocks = header.dataLength / BLOCK;
  const padding = fileLength - tagsStart(header) - header.tagsLength;
  return (
    blocks >= FLOPPY_BLOCKS &&
    TAG_LENGTHS.includes(header.tagsLength / blocks) &&
    padding >= 0 &&
    padding < BLOCK
  );
}

function hasLisaTags(file: ByteRange, header: DiskCopyHeader): boolean {
  if (header.tagsLength < TAG_LENGTH || tagsStart(header) + TAG_LENGTH > file.length) return false;
  return uint16At(readBytes(file, tagsStart(header), TAG_LENGTH), LISA_BOOT.at) === LISA_BOOT.id;
}

function checksumOf(range: ByteRange): number {
  let sum = 0;
  for (const chunk of chunksOf(range)) {
    for (let at = 0; at + 1 < chunk.length; at += 2) {
      sum = (sum + uint16At(chunk, at)) | 0;
      sum = (sum >>> 1) | (sum << 31);
    }
  }
  return sum >>> 0;
}

const hex = (value: number): string => value.toString(16).toUpperCase().padStart(8, '0');

/** Reads the whole image. A sentence for each checksum that is wrong, or cannot be checked. */
function checksumFaults(file: ByteRange, header: DiskCopyHeader): string[] {
  const { dataLength, tagsLength, dataChecksum, tagsChecksum } = header;
  const lacking = tagsStart(header) - file.length;
  if (lacking > 0)
    return [
      `The Disk Copy image lacks its last ${counted(lacking, 'byte')}, so its checksum cannot be checked.`,
    ];
  const faults: string[] = [];
  const found = checksumOf(sliceRange(file, DISK_COPY_HEADER_LENGTH, dataLength));
  if (found !== dataChecksum && dataChecksum === 0) {
    faults.push('The Disk Copy image has no checksum, so changed bytes in it would not show.');
  } else if (found !== dataChecksum) {
    faults.push(
      `The Disk Copy checksum is wrong (${hex(found)}, not ${hex(dataChecksum)}): the disk was changed or damaged after the image was made, so check the files.`,
    );
  }
  if (tagsLength <= TAG_LENGTH || tagsStart(header) + tagsLength > file.length) return faults;
  // Disk Copy leaves the first tag out of the sum, and some other writers do not.
  const tags = sliceRange(file, tagsStart(header), tagsLength);
  if (![TAG_LENGTH, 0].some((start) => checksumOf(sliceRange(tags, start)) === tagsChecksum))
    faults.push('The Disk Copy checksum of the tags is wrong. No file lies in them.');
  return faults;
}

export const diskCopy: Envelope = ({ content, head }) => {
  const header = decodeDiskCopyHeader(head);
  if (!header) return undefined;
  const isWhole = lengthsAgree(header, content.length);
  // The disks that make a Lisa run Macintosh programs have an MFS signature, and no such volume.
  if (header.isNamedForeign && hasLisaTags(content, header)) return UNREAD.lisa;
  const length = Math.min(header.dataLength, content.length - DISK_COPY_HEADER_LENGTH);
  return {
    title: 'Disk Copy 4.2',
    parts: [{ offset: DISK_COPY_HEADER_LENGTH, length }],
    ifEmpty: isWhole ? (hasLisaTags(content, header) ? UNREAD.lisa : UNREAD.foreign) : undefined,
    notes: () => checksumFaults(content, header),
  };
};
