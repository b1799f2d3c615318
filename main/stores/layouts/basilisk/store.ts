import { rangeOf } from '../../../../shared/model/bytes';
import {
  CARRIER_ATTRIBUTE,
  EntryId,
  FINDER_INFO_ATTRIBUTE,
  RESOURCE_FORK_ATTRIBUTE,
} from '../../../../shared/model/mac-file';
import { finderInfoOf } from '../../../../shared/model/file-info';
import { macosMetadataFor } from '../../shown-metadata';
import { decodeRawFileName } from '../../raw-name';
import type { Store } from '../../store';
import { BASILISK, FOLDER_BY_ATTRIBUTE } from './folders';

/** Finder info and forks in folders beside the files. */
export const folderStore: Store = {
  shape: () => ({}),
  lay(file, placement, { carry }) {
    const wrapped = file.resourceFork.length > 0 || finderInfoOf(file) !== undefined;
    const { metadata, readsBackAs } = macosMetadataFor(file, placement, {
      carry,
      wrapped,
      accepts: () => false,
    });
    const finderInfo = metadata.entries.get(EntryId.finderInfo);
    const carrier = metadata.attributes.get(CARRIER_ATTRIBUTE);
    const contents = {
      [FINDER_INFO_ATTRIBUTE]: finderInfo && rangeOf(finderInfo),
      [RESOURCE_FORK_ATTRIBUTE]: file.resourceFork,
      [CARRIER_ATTRIBUTE]: carrier && rangeOf(carrier),
    };
    const companions = Object.entries(contents).flatMap(([suffix, content]) => {
      const path = `${FOLDER_BY_ATTRIBUTE.get(suffix)?.name}/${placement.name}`;
      return content?.length ? [{ path, content: [content], role: { suffix, format: BASILISK } }] : [];
    });
    // With no carrier to give the name, a reader decodes the bytes on disk.
    if (!carry) decodeRawFileName(readsBackAs, 'auto');
    return { companions, readsBackAs };
  },
};
