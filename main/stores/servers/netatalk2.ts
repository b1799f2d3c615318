import { encodeMacosHeader } from '../../../shared/formats/apple-file/encode';
import { encodeAttributeFiles, suffixForAttribute } from '../../../shared/formats/netatalk/attribute-files';
import { encodeSlots, HEADER_FILE } from '../../../shared/formats/netatalk/headers';
import { rangeOf } from '../../../shared/model/bytes';
import type { Notice } from '../../../shared/model/job';
import { emptyMetadata, EntryId, type MacFile } from '../../../shared/model/mac-file';
import { encodeRawName } from '../../../shared/model/text';
import { headerPath } from '../../../shared/naming/sidecars';
import type { Companion, Placement, Store } from '../store';
import { distinctIgnoringCase, type Shown, shownByServer, wouldBeMissed } from './shown';

const NAME_MAX = 255;

export function allowsColons({ names }: Placement): boolean {
  return names !== 'windows' && process.platform !== 'win32';
}

/** Whether the attribute can have a file of its own beside the header. A backslash would divide a Windows path. */
export function fitsAttributeFile(dataName: string, kind: MacFile['kind'], attribute: string): boolean {
  const headerName = kind === 'folder' ? '.Parent' : dataName;
  return (
    !attribute.includes('\\') && encodeRawName(headerName + suffixForAttribute(attribute)).length <= NAME_MAX
  );
}

export function attributeCompanions(
  dataName: string,
  kind: MacFile['kind'],
  attributes: ReadonlyMap<string, Uint8Array>,
): Companion[] {
  return encodeAttributeFiles(attributes).map(({ suffix, content }) => ({
    path: headerPath('netatalk2', dataName, kind) + suffix,
    content: [rangeOf(content)],
    role: { suffix },
  }));
}

/** Where a name cannot hold a colon there can be no `::EA` files, so a macOS header keeps the attributes. */
function attributeHeader(dataName: string, kind: MacFile['kind'], { entries, attributes }: Shown): Companion {
  const finderInfo = new Map([...entries].filter(([id]) => id === EntryId.finderInfo));
  return {
    path: headerPath('dot', dataName, kind),
    content: encodeMacosHeader({ ...emptyMetadata(), entries: finderInfo, attributes }),
    role: { style: 'dot' },
  };
}

const NO_ATTRIBUTE_FILES: Notice = {
  code: 'fallback',
  message:
    'Netatalk\'s "::EA" files cannot be named on this disk, so a "._" file holds what its header cannot. Its clients will not see that.',
};

export const netatalk2Store: Store = {
  escapes: 'netatalk2',
  shape: () => ({ header: 'netatalk2' }),
  lay(file, placement, { carry }) {
    const shown = shownByServer(file, placement, {
      escapes: 'netatalk2',
      layout: HEADER_FILE,
      carry,
      wrapped: true,
      accepts: distinctIgnoringCase((name) => fitsAttributeFile(placement.name, file.kind, name)),
    });
    const { entries, attributes, readsBackAs, notices = [] } = shown;
    const header: Companion = {
      path: headerPath('netatalk2', placement.name, file.kind),
      content: encodeSlots(HEADER_FILE, '', entries, file.resourceFork),
      role: { style: 'netatalk2' },
    };
    if (attributes.size > 0 && !allowsColons(placement)) {
      const companions = [header, attributeHeader(placement.name, file.kind, shown)];
      const notice = { ...NO_ATTRIBUTE_FILES, ...([...attributes].some(wouldBeMissed) && { unseen: true }) };
      return { companions, readsBackAs, notices: [...notices, notice] };
    }
    return {
      companions: [header, ...attributeCompanions(placement.name, file.kind, attributes)],
      readsBackAs,
      notices,
    };
  },
};
