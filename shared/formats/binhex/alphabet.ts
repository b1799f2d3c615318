import { asciiBytes } from '../../model/bytes';

export const BANNER = '(This file must be converted with BinHex 4.0)';
/** Encoders end the banner in different ways. */
export const BANNER_START = asciiBytes('(This file must be converted');

export const ALPHABET = asciiBytes('!"#$%&\'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr');
export const COLON = 0x3a;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** Followed by a count, it repeats the byte before it; followed by zero, it stands for itself. */
export const RUN_MARKER = 0x90;

export const MAX_NAME_BYTES = 63;
/** Type, creator and flags. */
export const KEPT_FINDER_BYTES = 10;
/** After the name: a zero, the Finder bytes and the two forks' lengths. */
export const HEADER_TAIL_LENGTH = 1 + KEPT_FINDER_BYTES + 8;
