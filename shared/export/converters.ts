import type { Converter } from './converter';
import { documents } from './documents';
import { fonts } from './fonts/fonts';

/** Every converter. The first that takes a file gives its copies, so the general ones come last. */
export const CONVERTERS: readonly Converter[] = [fonts, documents];
