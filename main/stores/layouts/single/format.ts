import type { Format } from '../../format';
import { pairStore } from '../double/store';
import { SINGLE_SUFFIX } from './names';
import { singleStore } from './store';

/** Recognised by its magic number, under any name, when the reader opens the file. */
export const appleSingle: Format = {
  id: 'single',
  title: 'AppleSingle',
  aliases: ['as'],
  family: 'main',
  file: { extension: SINGLE_SUFFIX, declaresLength: true, magic: Uint8Array.of(0x00, 0x05, 0x16, 0x00) },
  target: {
    hint: 'One .as file that holds everything. Safe to send or store anywhere.',
    lossless: true,
    options: ['header'],
    load: () => ({ files: singleStore, others: pairStore }),
  },
};
