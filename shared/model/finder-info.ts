import { allocateBytes, isAllZero, viewOf } from './bytes';
import { EntryId, type MacMetadata } from './mac-file';
import { decodeMacRoman } from './text';

export const FINDER_INFO_LENGTH = 32;

export const FINDER_FLAGS = {
  onDesk: 0x0001,
  hideExtension: 0x0010,
  shared: 0x0040,
  noInits: 0x0080,
  inited: 0x0100,
  customIcon: 0x0400,
  stationery: 0x0800,
  nameLocked: 0x1000,
  bundle: 0x2000,
  invisible: 0x4000,
  alias: 0x8000,
} as const;

export const LABELS = ['none', 'grey', 'green', 'purple', 'blue', 'yellow', 'red', 'orange'] as const;

interface Point {
  v: number;
  h: number;
}

interface CommonInfo {
  flagBits: number;
  flags: (keyof typeof FINDER_FLAGS)[];
  label: (typeof LABELS)[number];
  position: Point;
  script: number;
  extendedFlags: number;
  commentId: number;
  putAwayFolder: number;
}

/** FInfo and FXInfo. */
export interface FileFinderInfo extends CommonInfo {
  fileType: string;
  creator: string;
  windowId: number;
  iconId: number;
}

/** DInfo and DXInfo. */
export interface FolderFinderInfo extends CommonInfo {
  window: { top: number; left: number; bottom: number; right: number };
  view: number;
  scroll: Point;
  openChain: number;
}

/** Exactly 32 bytes: Apple Mail wrote only 10, and some writers add more. */
export function fitFinderInfo(bytes: Uint8Array | undefined): Uint8Array {
  if (bytes?.length === FINDER_INFO_LENGTH) return bytes;
  if (bytes && bytes.length > FINDER_INFO_LENGTH) return bytes.subarray(0, FINDER_INFO_LENGTH);
  const padded = allocateBytes(FINDER_INFO_LENGTH);
  if (bytes) padded.set(bytes);
  return padded;
}

/** The 32 bytes, unless they are all zero, which every system reads as having none. */
export function storedFinderInfo(metadata: MacMetadata): Uint8Array | undefined {
  const entry = metadata.entries.get(EntryId.finderInfo);
  const bytes = entry && fitFinderInfo(entry);
  return bytes && !isAllZero(bytes) ? bytes : undefined;
}

/** The names of the bits that are set. */
export function flagNames<Name extends string>(bits: number, masks: Record<Name, number>): Name[] {
  return (Object.keys(masks) as Name[]).filter((name) => bits & masks[name]);
}

/** A type or creator code; empty when it is zero. */
export function fourCharacterCode(bytes: Uint8Array, position: number): string {
  const code = bytes.subarray(position, position + 4);
  return isAllZero(code) ? '' : decodeMacRoman(code);
}

function decodeCommon(view: DataView): CommonInfo {
  const flagBits = view.getUint16(8);
  return {
    flagBits,
    flags: flagNames(flagBits, FINDER_FLAGS),
    label: LABELS[(flagBits >> 1) & 7] ?? 'none',
    position: { v: view.getInt16(10), h: view.getInt16(12) },
    script: view.getUint8(24),
    extendedFlags: view.getUint8(25),
    commentId: view.getInt16(26),
    putAwayFolder: view.getUint32(28),
  };
}

export function decodeFileFinderInfo(entry: Uint8Array): FileFinderInfo {
  const bytes = fitFinderInfo(entry);
  const view = viewOf(bytes);
  return {
    fileType: fourCharacterCode(bytes, 0),
    creator: fourCharacterCode(bytes, 4),
    ...decodeCommon(view),
    windowId: view.getInt16(14),
    iconId: view.getInt16(16),
  };
}

export function decodeFolderFinderInfo(entry: Uint8Array): FolderFinderInfo {
  const view = viewOf(fitFinderInfo(entry));
  return {
    window: {
      top: view.getInt16(0),
      left: view.getInt16(2),
      bottom: view.getInt16(4),
      right: view.getInt16(6),
    },
    ...decodeCommon(view),
    view: view.getUint16(14),
    scroll: { v: view.getInt16(16), h: view.getInt16(18) },
    openChain: view.getUint32(20),
  };
}
