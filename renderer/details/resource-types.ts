import type { ResourceDescription } from '../../shared/details/description';
import type { Preview } from '../../shared/details/preview/preview';

export interface ResourceGroup {
  type: string;
  /** What resources of the type are, for the common ones. */
  title: string | undefined;
  hasThumbnails: boolean;
  /** Each with its index in the file's list, in order of id. */
  members: (ResourceDescription & { index: number })[];
}

const TITLES = new Map(
  Object.entries({
    ALRT: 'Alerts',
    BNDL: 'Finder bundle',
    CNTL: 'Controls',
    CODE: '68k code',
    CURS: 'Cursors',
    DITL: 'Dialog items',
    DLOG: 'Dialogs',
    FOND: 'Font families',
    FONT: 'Bitmap fonts',
    FREF: 'File references',
    'ICN#': 'Icons, 1-bit',
    ICON: 'Dialog icons',
    MENU: 'Menus',
    NFNT: 'Bitmap fonts',
    'PAT ': 'Patterns',
    'PAT#': 'Pattern lists',
    PICT: 'Pictures',
    SICN: 'Menu icons',
    SIZE: 'Memory needs',
    'STR ': 'Strings',
    'STR#': 'String lists',
    TEXT: 'Text',
    WIND: 'Windows',
    alis: 'Aliases',
    cfrg: 'Code fragments',
    cicn: 'Colour dialog icons',
    crsr: 'Colour cursors',
    icl4: 'Icons, 4-bit',
    icl8: 'Icons, 8-bit',
    icns: 'Icon families',
    'ics#': 'Small icons, 1-bit',
    ics4: 'Small icons, 4-bit',
    ics8: 'Small icons, 8-bit',
    ppat: 'Colour patterns',
    sfnt: 'Outline fonts',
    'snd ': 'Sounds',
    styl: 'Text styles',
    'url ': 'Web addresses',
    utf8: 'UTF-8 text',
    utxt: 'Unicode text',
    vers: 'Versions',
  }),
);

/** A file whose preview fails still lists its resources. */
export async function thumbnailTypesOf(preview: Promise<Preview> | undefined): Promise<string[]> {
  return (await preview?.catch(() => undefined))?.thumbnailTypes ?? [];
}

/** The types with thumbnails come first, in the order given. */
export function groupByType(
  resources: readonly ResourceDescription[],
  thumbnailTypes: readonly string[],
): ResourceGroup[] {
  const groups = new Map<string, ResourceGroup>();
  resources.forEach((resource, index) => {
    const { type } = resource;
    const group = groups.get(type) ?? {
      type,
      title: TITLES.get(type),
      hasThumbnails: thumbnailTypes.includes(type),
      members: [],
    };
    groups.set(type, group);
    group.members.push({ ...resource, index });
  });
  for (const { members } of groups.values()) members.sort((a, b) => a.id - b.id);
  const others = [...groups.values()].filter(({ hasThumbnails }) => !hasThumbnails);
  return [
    ...thumbnailTypes.flatMap((type) => groups.get(type) ?? []),
    ...others.sort((a, b) => a.type.localeCompare(b.type, 'en')),
  ];
}
