import { decodeName } from '../../shared/model/encodings';
import { EntryId, type MacFile } from '../../shared/model/mac-file';
import type { NameEncoding } from '../../shared/model/options';
import { encodeRawName, hasRawBytes } from '../../shared/model/text';

/** A Mac file's name that is not UTF-8 becomes text, and its bytes become the real name entry. */
export function decodeRawFileName(file: MacFile, encoding: NameEncoding): void {
  if (file.plain || !hasRawBytes(file.name)) return;
  const bytes = encodeRawName(file.name);
  file.name = decodeName(bytes, encoding);
  if (!file.entries.has(EntryId.realName)) file.entries.set(EntryId.realName, bytes);
}
