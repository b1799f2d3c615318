import { asciiBytes, viewOf } from './bytes';
import { FINDER_INFO_LENGTH } from './finder-info';

export interface ProdosInfo {
  access: number;
  fileType: number;
  auxType: number;
}

export const PRODOS_ACCESS = {
  read: 0x01,
  write: 0x02,
  invisible: 0x04,
  backup: 0x20,
  rename: 0x40,
  destroy: 0x80,
} as const;

/** It may be read, written, renamed and destroyed. */
export const PRODOS_UNLOCKED_ACCESS = 0xc3;

const PRODOS_INFO_LENGTH = 8;

/** Entry 11, which is also the second half of version 1's ProDOS File Info. */
export function decodeProdosInfo(bytes: Uint8Array): ProdosInfo | undefined {
  if (bytes.length < PRODOS_INFO_LENGTH) return undefined;
  const view = viewOf(bytes);
  return { access: view.getUint16(0), fileType: view.getUint16(2), auxType: view.getUint32(4) };
}

export function encodeProdosInfo({ access, fileType, auxType }: ProdosInfo): Uint8Array {
  const bytes = new Uint8Array(PRODOS_INFO_LENGTH);
  const view = viewOf(bytes);
  view.setUint16(0, access);
  view.setUint16(2, fileType);
  view.setUint32(4, auxType);
  return bytes;
}

/** The types that a Mac spells with a word. One without an auxiliary type stands for any. */
export const CODES_OF_PRODOS_TYPES: [codes: string, type: { fileType: number; auxType?: number }][] = [
  ['dImgdCpy', { fileType: 0xe0, auxType: 5 }],
  ['BINApdos', { fileType: 0x00, auxType: 0 }],
  ['TEXTpdos', { fileType: 0x04, auxType: 0 }],
  ['MIDIpdos', { fileType: 0xd7, auxType: 0 }],
  ['AIFFpdos', { fileType: 0xd8, auxType: 0 }],
  ['AIFCpdos', { fileType: 0xd8, auxType: 1 }],
  ['PSYSpdos', { fileType: 0xff }],
  ['PS16pdos', { fileType: 0xb3 }],
];

/** With `keepsAuxType`, no word is used that would lose the auxiliary type. */
function macCodes({ fileType, auxType }: ProdosInfo, keepsAuxType: boolean): string {
  // A GS/OS application's auxiliary type holds its launch flags when it starts with $DB.
  const needsAuxType = (keepsAuxType && auxType !== 0) || (fileType === 0xb3 && auxType >> 8 === 0xdb);
  const word = CODES_OF_PRODOS_TYPES.find(
    ([, type]) =>
      type.fileType === fileType && (type.auxType === undefined ? !needsAuxType : type.auxType === auxType),
  );
  return word?.[0] ?? `p${String.fromCharCode(fileType & 0xff, (auxType >> 8) & 0xff, auxType & 0xff)}pdos`;
}

/** The type and creator that a Mac gives to a ProDOS file. */
export function finderInfoForProdos(info: ProdosInfo, keepsAuxType = false): Uint8Array {
  const bytes = new Uint8Array(FINDER_INFO_LENGTH);
  bytes.set(asciiBytes(macCodes(info, keepsAuxType)));
  return bytes;
}
