import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { convert, expectSameFiles } from '../../support/cli';
import { HfsImage } from '../../support/hfs-tools';
import { listing, plant, scratch } from '../../support/scratch';
import { single } from '../../support/trees';

/** Disks of one name and one date, which only their files tell apart. */
function floppies(disks: Record<string, Record<string, string>>) {
  const blank = new HfsImage(scratch(), { label: 'Disk Tools' });
  const empty = blank.bytes();
  const root = scratch();
  return Object.entries(disks).map(([image, files]) => {
    fs.writeFileSync(blank.path, empty);
    blank.put(Object.entries(files).map(([name, data]) => ({ name, data })));
    return join(plant(root, { [image]: blank.bytes() }), image);
  }) as [string, string, string];
}
const THREE = {
  'a.dsk': { Letter: 'one', Notes: 'n' },
  'Floppy 1994.dsk': { Letter: 'two', Notes: 'n' },
  'c.dsk': { Other: 'n' },
};
const folders = (out: string) =>
  fs.readdirSync(out).filter((name) => fs.statSync(join(out, name)).isDirectory());

test.each([
  { to: 'double' },
  { to: 'single', names: 'msdos' as const },
  { to: 'macbinary' },
  { to: 'basilisk', carry: false },
  { to: 'double', onConflict: 'overwrite' as const },
])('each volume has a folder of its own, and a second run adds nothing: %o', async (choices) => {
  const disks = floppies(THREE);
  const [out, options] = [scratch(), { ...choices, open: true }];
  const homes: string[] = [];
  for (const disk of disks) homes.push((await convert(disk, out, options)).named('Disk Tools').outputs[0]!);
  expect(new Set(homes).size).toBe(3);
  const before = listing(out);
  for (const again of [[disks[1]], [disks[2], disks[0]], disks]) {
    const { items } = await convert(again, out, options);
    expect(items.filter(({ status }) => status !== 'unchanged')).toEqual([]);
  }
  expect(listing(out)).toEqual(before);
});

test('numbers start at 2, whatever the image is called', async () => {
  const out = scratch();
  await convert(floppies(THREE), out, { to: 'double', open: true });
  expect(folders(out).sort()).toEqual(['Disk Tools', 'Disk Tools 2', 'Disk Tools 3']);

  const root = plant(scratch(), {
    'd/Letter.as': single('Letter', '1'),
    'd/Scan 1994.as': single('Letter', '2'),
  });
  await convert(join(root, 'd'), join(root, 'out'), { to: 'single' });
  expect(listing(join(root, 'out/d'))).toEqual(['Letter 2.as', 'Letter.as']);
});

test('a run that did only a part is completed in the same folder, and so is a part of it', async () => {
  const [other, disk] = floppies(THREE);
  const [out, options] = [scratch(), { to: 'double', open: true }];
  await convert(other, out, options);
  await convert(disk, out, options, { only: [join(disk, 'Disk Tools/Letter')] });
  await convert(disk, out, options, { only: [join(disk, 'Disk Tools/Notes')] });
  await convert(disk, out, options);
  plant(out, { 'Disk Tools 2/.DS_Store': 'left by a file manager' });
  await convert(disk, out, options);
  expect(folders(out).sort()).toEqual(['Disk Tools', 'Disk Tools 2']);
  expect(listing(join(out, 'Disk Tools 2'))).toEqual(['.DS_Store', '._Letter', '._Notes', 'Letter', 'Notes']);
});

test("a volume stays out of someone else's folder of its name", async () => {
  const out = plant(scratch(), { 'Disk Tools/mine.txt': 'mine' });
  await convert(floppies(THREE)[0], out, { to: 'double', open: true });
  expect(listing(join(out, 'Disk Tools'))).toEqual(['mine.txt']);
});

test('a folder can be named after its image, and keeps the name of its volume', async () => {
  const disks = floppies(THREE);
  const [out, options] = [scratch(), { to: 'double', open: true, folderName: 'image' as const }];
  await convert(disks, out, options);
  await convert(disks, out, options);
  expect(folders(out).sort()).toEqual(['Floppy 1994', 'a', 'c']);
  const byVolume = scratch();
  await convert(disks[0], byVolume, { to: 'double', open: true });
  await expectSameFiles(join(byVolume, 'Disk Tools'), join(out, 'a'));
});
