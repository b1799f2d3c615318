import { clippings } from './clippings';
import type { Converter } from './converter';
import { documents } from './documents';
import { fonts } from './fonts/fonts';
import { icons } from './icons';
import { pictures } from './pictures';
import { sounds } from './sounds';
import { texts } from './texts';

/** Every converter. The first that takes a file gives its copies, so the general ones come last. */
export const CONVERTERS: readonly Converter[] = [fonts, clippings, sounds, pictures, icons, texts, documents];
