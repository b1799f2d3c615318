// ProDOS file types by name, and the types that a Mac's codes stand for.
import { asciiText, uint16At } from './bytes';
import { CODES_OF_PRODOS_TYPES, type ProdosInfo } from './prodos';
import { encodeMacRoman } from './text';

/** A Mac's short codes for programs leave the auxiliary type out. */
export type ProdosType = Pick<ProdosInfo, 'fileType'> & Partial<Pick<ProdosInfo, 'auxType'>>;

/** The abbreviations that Apple II catalogs show, and what the common ones are. */
const TYPES: Record<number, [name: string, description?: string]> = {
  0x00: ['NON'],
  0x01: ['BAD'],
  0x04: ['TXT', 'ProDOS text'],
  0x06: ['BIN', 'ProDOS binary file'],
  0x08: ['FOT', 'Apple II picture'],
  0x19: ['ADB', 'AppleWorks database'],
  0x1a: ['AWP', 'AppleWorks document'],
  0x1b: ['ASP', 'AppleWorks spreadsheet'],
  0x50: ['GWP', 'Apple IIgs document'],
  0x51: ['GSS', 'Apple IIgs spreadsheet'],
  0x52: ['GDB', 'Apple IIgs database'],
  0x53: ['DRW', 'Apple IIgs drawing'],
  0x54: ['GDP'],
  0x55: ['HMD'],
  0x57: ['STN'],
  0x58: ['HLP'],
  0x5a: ['CFG'],
  0xb0: ['SRC', 'Apple IIgs source code'],
  0xb1: ['OBJ'],
  0xb2: ['LIB'],
  0xb3: ['S16', 'GS/OS application'],
  0xb4: ['RTL'],
  0xb5: ['EXE', 'GS/OS shell application'],
  0xb6: ['PIF', 'GS/OS initialisation file'],
  0xb7: ['TIF', 'GS/OS initialisation file'],
  0xb8: ['NDA', 'Apple IIgs desk accessory'],
  0xb9: ['CDA', 'Apple IIgs desk accessory'],
  0xba: ['TOL', 'Apple IIgs tool set'],
  0xbb: ['DVR', 'GS/OS driver'],
  0xbc: ['LDF'],
  0xbd: ['FST', 'GS/OS file system translator'],
  0xbf: ['DOC'],
  0xc0: ['PNT', 'Apple IIgs picture'],
  0xc1: ['PIC', 'Apple IIgs picture'],
  0xc2: ['ANI'],
  0xc7: ['CDV', 'Apple IIgs control panel'],
  0xc8: ['FON', 'Apple IIgs font'],
  0xc9: ['FND'],
  0xca: ['ICN', 'Apple IIgs icons'],
  0xd5: ['MUS'],
  0xd6: ['INS'],
  0xd7: ['MDI'],
  0xd8: ['SND', 'Apple II sound'],
  0xe0: ['LBR', 'Apple II archive'],
  0xef: ['PAS'],
  0xf0: ['CMD'],
  0xfa: ['INT', 'Integer BASIC program'],
  0xfb: ['IVR'],
  0xfc: ['BAS', 'Applesoft BASIC program'],
  0xfd: ['VAR'],
  0xfe: ['REL'],
  0xff: ['SYS', 'ProDOS 8 application'],
};

const hex = (value: number, digits: number): string =>
  `$${value.toString(16).toUpperCase().padStart(digits, '0')}`;

export const prodosDescription = ({ fileType }: ProdosType): string | undefined => TYPES[fileType]?.[1];

/** Such as `S16` and `$DB07`. */
export function prodosTypeInWords({ fileType, auxType }: ProdosType): {
  fileType: string;
  auxType: string | null;
} {
  return {
    fileType: TYPES[fileType]?.[0] ?? hex(fileType, 2),
    auxType: auxType === undefined ? null : hex(auxType, 4),
  };
}

/** Takes `S16`, `$B3` or `0xB3`. */
export function parseProdosType(text: string): number | undefined {
  const digits = /^(?:\$|0x)([\da-f]{2})$/i.exec(text)?.[1];
  if (digits !== undefined) return Number.parseInt(digits, 16);
  const named = Object.entries(TYPES).find(([, [name]]) => name === text);
  return named && Number(named[0]);
}

/** Undefined unless these eight bytes, a type and a creator, are a Mac's spelling of a ProDOS type. */
export function prodosTypeIn(codes: Uint8Array): ProdosType | undefined {
  if (asciiText(codes, 4, 8) !== 'pdos') return undefined;
  if (codes[0] === 0x70) return { fileType: codes[1] ?? 0, auxType: uint16At(codes, 2) };
  return CODES_OF_PRODOS_TYPES.find(([spelled]) => spelled === asciiText(codes, 0, 8))?.[1];
}

export function prodosTypeOfCodes(fileType = '', creator = ''): ProdosType | undefined {
  const codes = creator === 'pdos' ? encodeMacRoman(fileType + creator) : undefined;
  return codes && prodosTypeIn(codes);
}

/** `TEXT / ttxt`, or for a ProDOS file `S16 / $DB07`. */
export function codesInWords({ fileType, creator }: { fileType?: string; creator?: string }): string {
  const prodos = prodosTypeOfCodes(fileType, creator);
  return (prodos ? Object.values(prodosTypeInWords(prodos)) : [fileType, creator])
    .filter(Boolean)
    .join(' / ');
}
