import { decodeAppleFile } from '../../../shared/formats/apple-file/decode';
import { decodeDataPathname, withoutPadding } from '../../../shared/formats/apple-file/entry-fields';
import { EntryId } from '../../../shared/model/mac-file';
import { decodeStoredText } from '../../../shared/model/text';
import { lazyContent, withOpenFile } from '../../platform/files';
import { layerOf } from '../../stores/layers';
import { recordsConflict } from '../../stores/merge';

/** What a header says about its data file, for when its own name does not settle it. All untrusted. */
export interface HeaderHints {
  names: string[];
  pathname?: string;
  recordsConflict?: boolean;
}

export function readHints(path: string): HeaderHints {
  try {
    return withOpenFile(path, (file) => {
      const header = decodeAppleFile(lazyContent(file));
      if (!header) return { names: [] };
      const { entries } = header.metadata;
      const realName = entries.get(EntryId.realName);
      const pathname = entries.get(EntryId.dataPathname);
      const written = layerOf(path, 'header', header.metadata, []).carrier?.decoded.name.written;
      const names = [written, realName && decodeStoredText(withoutPadding(realName))];
      return {
        names: names.filter((name) => name !== undefined),
        recordsConflict: recordsConflict(header.metadata),
        pathname: pathname && decodeDataPathname(pathname),
      };
    });
  } catch {
    // Reading the item reports the fault.
    return { names: [] };
  }
}

/** Data Pathname is in the foreign system's syntax, whichever that was. */
export function pathnameSegments(pathname: string): string[] {
  return pathname
    .split(/[/\\]/.test(pathname) ? /[/\\]/ : ':')
    .filter((segment) => segment !== '' && segment !== '.');
}
