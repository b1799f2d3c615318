import type { ResourceDescription } from '../../shared/details/description';

export interface ResourceGroup {
  type: string;
  /** What resources of the type are, for the common ones. */
  title: string | undefined;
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
    icl4: 'Icons, 4-bit',
    icl8: 'Icons, 8-bit',
    icns: 'Icon families',
    'ics#': 'Small icons, 1-bit',
    ics4: 'Small icons, 4-bit',
    ics8: 'Small icons, 8-bit',
    sfnt: 'Outline fonts',
    'snd ': 'Sounds',
    styl: 'Text styles',
    'url ': 'Web addresses',
    utf8: 'UTF-8 text',
    utxt: 'Unicode text',
    vers: 'Versions',
  }),
);

export function groupByType(resources: readonly ResourceDescription[]): ResourceGroup[] {
  const groups = new Map<string, ResourceGroup>();
  resources.forEach((resource, index) => {
    const { type } = resource;
    const group = groups.get(type) ?? { type, title: TITLES.get(type), members: [] };
    groups.set(type, group);
    group.members.push({ ...resource, index });
  });
  for (const { members } of groups.values()) members.sort((a, b) => a.id - b.id);
  return [...groups.values()].sort((a, b) => a.type.localeCompare(b.type, 'en'));
}
