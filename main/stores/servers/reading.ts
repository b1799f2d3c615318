// Recognises what file servers store, with no option to say which.
import type { AppleFile } from '../../../shared/formats/apple-file/decode';
import { type AttributeFile, decodeAttributeFiles } from '../../../shared/formats/netatalk/attribute-files';
import {
  awaitsNetatalk,
  entriesAsRead,
  extendForkToEnd,
  FORK_ATTRIBUTE,
  METADATA_ATTRIBUTE,
  NETATALK_FILLER,
} from '../../../shared/formats/netatalk/headers';
import { isStreamAttribute } from '../../../shared/formats/samba/streams';
import type { ByteRange } from '../../../shared/model/bytes';
import { emptyMetadata, EntryId } from '../../../shared/model/mac-file';
import type { HeaderFile } from '../store';
import type { ServerLayer } from './server-layer';

export { escapesOfBareFile, takeServerAttributes } from '../layouts/samba/read';
export type { ServerLayer };

/** Whether a reader would take a native attribute of this name as a server's own. */
export function isServerAttribute(name: string): boolean {
  return name === METADATA_ATTRIBUTE || name === FORK_ATTRIBUTE || isStreamAttribute(name);
}

/** Decodes Netatalk 2's `::EA` files. */
export function readAttributeFiles(files: readonly AttributeFile<ByteRange>[]): ServerLayer {
  const { attributes, damage } = decodeAttributeFiles(files);
  return { server: 'netatalk2', metadata: { ...emptyMetadata(), attributes }, damage };
}

/** Corrects a decoded header where the server that wrote it departs from the format. */
export function correctHeader(
  header: AppleFile,
  content: ByteRange,
  style: HeaderFile['style'],
  layer?: ServerLayer,
): void {
  const { layout, metadata } = header;
  if (layout.filler === NETATALK_FILLER) {
    extendForkToEnd(header, content);
    // Servers read Finder info from the attribute, and let this copy go stale.
    if (layer?.metadata.entries.has(EntryId.finderInfo)) metadata.entries.delete(EntryId.finderInfo);
  } else if (style === 'netatalk2' && layout.dialect.generation === '2' && layout.filler === '') {
    extendForkToEnd(header, content);
    // A header that a server has written is kept entry for entry.
    if (awaitsNetatalk(layout)) metadata.entries = entriesAsRead(metadata.entries);
  }
}
