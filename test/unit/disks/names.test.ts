import { expect, test } from 'vitest';
import { hfsLayout, mfsDisk } from '../../support/disk-bytes';
import { openDisk } from '../../support/disks';
import { HfsImage } from '../../support/hfs-tools';
import { scratch } from '../../support/scratch';

const namesOn = (...disk: Parameters<typeof openDisk>) =>
  openDisk(...disk).members.flatMap(({ segments }) => segments.slice(1));

const JAPANESE = '\x93\xfa\x96\x7b\x8c\xea';

test('a name that is also valid UTF-8 is Mac OS Roman', () => {
  const files = [{ name: 'Fonds d\xd5\x8ecran' }];
  expect(namesOn(mfsDisk(files))).toEqual(['Fonds d’écran']);
  expect(namesOn(new HfsImage(scratch()).put(files).bytes())).toEqual(['Fonds d’écran']);
});

test("a volume's mark of its script counts, unless an encoding is given", () => {
  const image = new HfsImage(scratch()).put([{ name: JAPANESE }]).bytes();
  image.write('enc\x01', 1024 + 108, 'latin1');
  expect(namesOn(image)).toEqual(['日本語']);
  expect(namesOn(image, { encoding: 'mac-roman' })).toEqual(['ì˙ñ{åÍ']);
});

test("so does the script in a file's own Finder info", () => {
  const image = new HfsImage(scratch()).put([{ name: JAPANESE }, { name: '\x8e' }]).bytes();
  image[hfsLayout(image).record(JAPANESE) + 64] = 0x81;
  expect(namesOn(image).sort()).toEqual(['é', '日本語']);
});
