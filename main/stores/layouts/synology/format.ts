import type { AppleFile } from '../../../../shared/formats/apple-file/decode';
import { entriesAsRead } from '../../../../shared/formats/netatalk/headers';
import type { Format, HeaderConvention, SidecarFolder } from '../../format';

export const SYNOLOGY_FOLDER: SidecarFolder = { name: '@eaDir' };

/** The server writes a short header over a longer one without cutting the file, so entry 2's length is right. */
function correct({ layout, metadata }: AppleFile): void {
  layout.hasStaleEnd = true;
  metadata.entries = entriesAsRead(metadata.entries);
}

function convention(style: string, suffix: string): HeaderConvention {
  return {
    style,
    folder: SYNOLOGY_FOLDER,
    dataName: (name) => (name.endsWith(suffix) && name.slice(0, -suffix.length)) || undefined,
    headerName: (name) => name + suffix,
  };
}

export const synology: Format = {
  id: 'synology',
  title: 'Synology',
  family: 'server',
  headers: [
    { ...convention('synology-resource', '@SynoResource'), correct },
    convention('synology-attributes', '@SynoEAStream'),
  ],
};
