// Where a NuFX archive starts, after what may be wrapped around it.
import { asciiBytes, type ByteRange, hasBytesAt, readBytes, startOf } from '../../model/bytes';
import { BINARY_II_BLOCK, decodeBinaryIIHeader } from '../binary-ii/binary-ii';

/** "NuFile", with the high bit of every second letter set. */
export const MASTER_MAGIC = asciiBytes('N\xf5F\xe9l\xe5');
/** The program that GS/ShrinkIt puts before a self-extracting archive. It starts with the length of its code. */
export const EXTRACTOR = { magic: asciiBytes('\xa2\x2e\0'), length: 12_005, name: /\.(sea|bse)$/i };

/** Undefined for a file that is no NuFX archive. */
export function findArchive(content: ByteRange, name: string): number | undefined {
  const head = startOf(content, BINARY_II_BLOCK + MASTER_MAGIC.length);
  // Binary II with more files than the archive is an archive itself.
  const start = decodeBinaryIIHeader(head)?.following === 0 ? BINARY_II_BLOCK : 0;
  if (hasBytesAt(head, start, MASTER_MAGIC)) return start;
  const later = start + EXTRACTOR.length;
  if (later + MASTER_MAGIC.length > content.length) return undefined;
  if (!hasBytesAt(head, start, EXTRACTOR.magic) && !EXTRACTOR.name.test(name)) return undefined;
  return hasBytesAt(readBytes(content, later, MASTER_MAGIC.length), 0, MASTER_MAGIC) ? later : undefined;
}
