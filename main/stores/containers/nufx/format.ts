import { asciiBytes, hasBytesAt, startOf } from '../../../../shared/model/bytes';
import type { Format } from '../../format';

/** "NuFile", with every second letter's high bit set. */
const MAGIC = asciiBytes('N\xf5F\xe9l\xe5');
const BINARY_II = { magic: asciiBytes('\nGL'), headerLength: 128 };
const INSTEAD = 'Unpack it with "nulib2 -xe", and convert the result with --decode-names naps.';

export const nuFxFormat: Format = {
  id: 'nufx',
  title: 'NuFX',
  family: 'wrapper',
  container: {
    id: 'nufx',
    opensWith: 'open',
    recognise(content) {
      const head = startOf(content, BINARY_II.headerLength + MAGIC.length);
      const start = hasBytesAt(head, 0, BINARY_II.magic) ? BINARY_II.headerLength : 0;
      return hasBytesAt(head, start, MAGIC)
        ? { what: 'a NuFX (ShrinkIt) archive', instead: INSTEAD }
        : undefined;
    },
  },
};
