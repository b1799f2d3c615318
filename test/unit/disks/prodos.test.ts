import { expect, test } from 'vitest';
import { fileInfoOf } from '../../../shared/model/file-info';
import {
  diskCopyOf,
  inDosOrder,
  partitioned,
  prodosDisk,
  type ProdosItem,
  twoImgOf,
} from '../../support/disk-bytes';
import { openDisk, sha1 } from '../../support/disks';
import { noise } from '../../support/hfs-tools';

const MANY = Array.from({ length: 20 }, (_, index) => ({ name: `F${index}`, data: `number ${index}` }));
const FILES: ProdosItem[] = [
  { name: 'Seedling', data: 'text', type: 6, aux: 0x2000, access: 0x21 },
  { name: 'SAPLING', data: noise(3000) },
  { name: 'Sparse.Tree', data: Buffer.concat([Buffer.alloc(300_000), noise(600)], 500_000) },
  {
    name: 'Forked',
    data: noise(700),
    fork: Buffer.concat([Buffer.alloc(512), noise(90)]),
    codes: 'TEXTttxt',
  },
];
const disk = () => prodosDisk([...FILES, { name: 'Inner', items: MANY }]);
const forksOf = (files: ProdosItem[], folder = '') =>
  Object.fromEntries(
    files.map(({ name, data, fork }) => [folder + name, { data: sha1(data), fork: sha1(fork) }]),
  );
const ALL = { ...forksOf(FILES), ...forksOf(MANY, 'Inner:') };

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['block order', (bytes) => bytes],
  ['DOS order', inDosOrder],
  ['2IMG', twoImgOf],
  ['2IMG in DOS order', (bytes) => twoImgOf(inDosOrder(bytes))],
  ['Disk Copy', diskCopyOf],
  ['a partition', (bytes) => partitioned([['Apple_PRODOS', bytes]])],
])('every kind of file reads from %s', (_, wrap) => {
  const { whole, problems, volumes, notices } = openDisk(wrap(disk()));
  expect({ problems, volumes, notices }).toEqual({ problems: {}, volumes: ['Apple'], notices: [] });
  expect(whole).toMatchObject(ALL);
});

test('types, access and dates come out, and a Mac type beside them', () => {
  const { decoded, whole } = openDisk(disk());
  const time = Date.UTC(1991, 4, 1, 10, 30);
  expect(fileInfoOf(decoded.Seedling!.metadata)).toMatchObject({
    prodos: { fileType: 6, auxType: 0x2000, access: 0x21 },
    dates: { created: time, modified: time },
  });
  expect(whole.Forked.codes).toBe('TEXTttxt');
});

test("a 2IMG's comment is shown", () => {
  expect(openDisk(twoImgOf(disk(), 'From the attic')).notices).toEqual([
    expect.stringContaining('From the attic'),
  ]);
});

test.each<[string, (image: Buffer, entry: number) => unknown, RegExp]>([
  ['SAPLING', (image, entry) => image.writeUInt16LE(9999, entry + 17), /past the end of the volume/],
  ['SAPLING', (image, entry) => image.writeUInt16LE(0, entry + 17), /no extent/],
  ['SAPLING', (image, entry) => image.writeUInt8(0x97, entry), /unknown storage type 9/],
  ['Seedling', (image, entry) => image.writeUInt16LE(2, entry + 17), /overlaps a directory/],
  ['Forked', (image, entry) => image.writeUInt16LE(279, entry + 17), /describes its forks is damaged/],
])('damage to %s fails that file alone', (name, spoil, cause) => {
  const image = disk();
  spoil(image, image.indexOf(name.toUpperCase()) - 1);
  expect(openDisk(image).problems).toEqual({ [name]: expect.stringMatching(cause) });
});

test('a directory that loops, or has lost a block, keeps its other files', () => {
  for (const [next, cause] of [
    [2, /leads back/],
    [0, /lacks 8 items/],
  ] as const) {
    const image = disk();
    image.writeUInt16LE(next, image.readUInt16LE(image.indexOf('INNER') + 16) * 512 + 2);
    const { whole, problems } = openDisk(image);
    expect(problems).toEqual({ 'Inner:(damage)': expect.stringMatching(cause) });
    expect(whole).toMatchObject(forksOf(MANY.slice(0, 12), 'Inner:'));
  }
});
