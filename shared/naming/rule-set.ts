import { decodeMacRoman, encodeRawName, NOT_ASCII } from '../model/text';

export interface NamedItem {
  kind: 'file' | 'folder';
  /** The Mac type code and whether the data is text, from which MS-DOS gets its extension. */
  fileType?: string;
  isText?: boolean;
}

/** What one file system accepts as a name. */
export interface RuleSet {
  ignoresCase: boolean;
  /** With `ignoresCase`: equal for names that collide, where it has a case table of its own. */
  fold?: (name: string) => string;
  /** Stands between a stem and the number that tells it from its namesakes. */
  numberMark: string;
  /** `name` and `suffix` joined, in permitted characters, at any length. `name` is not empty. */
  spell(name: string, suffix: string, item: NamedItem): string;
  /** How far a spelled name is over the limit once a header adds `affixLength` characters. 0 or less fits. */
  excess(name: string, affixLength: number, item: NamedItem): number;
}

/** Stands in for an empty name. */
export const UNNAMED = 'untitled';

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

/** For systems that store Unicode only. Half a surrogate pair that is no raw byte has no reading. */
export function asUnicode(name: string): string {
  if (isAscii(name)) return name;
  return name
    .replace(/[\udc80-\udcff]/gu, (escape) => decodeMacRoman(encodeRawName(escape)))
    .replace(/\p{Surrogate}/gu, '_');
}

/** The extension keeps its dot. A leading dot starts none. */
export function splitExtension(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? [name.slice(0, dot), name.slice(dot)] : [name, ''];
}

const DEVICE = /^(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]|conin\$|conout\$|clock\$)(?= *(?:\.|$))/i;

/** MS-DOS and Windows open a device for these names, whatever extension follows. */
export function avoidDeviceName(name: string): string {
  return name.replace(DEVICE, '$&_');
}
