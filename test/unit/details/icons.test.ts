import { describe, expect, it } from 'vitest';
import { decodeClassicIcon } from '../../../shared/formats/icons/classic';
import { decodeIcns } from '../../../shared/formats/icons/icns';
import { bestIcon, type IconImage } from '../../../shared/formats/icons/icon-image';
import { PALETTES } from '../../../shared/formats/icons/palettes';
import { ownIcons } from '../../../shared/formats/icons/resource-icons';
import { rangeOf } from '../../../shared/model/bytes';
import { emptyMetadata, type MacFile } from '../../../shared/model/mac-file';
import { u16, u32 } from '../../support/apple-bytes';
import { icns, iconFamily, latin, resourceFork, type ResourceSpec } from '../../support/resource-bytes';

const pixel = (image: IconImage | undefined, x: number, y: number) =>
  Buffer.from(image!.bytes.subarray((y * image!.width + x) * 4).subarray(0, 4)).toString('hex');
const classic = (type: string, members: Record<string, Uint8Array>) =>
  decodeClassicIcon(type, (wanted) => members[wanted]);
const family = (members: Record<string, Uint8Array>) => decodeIcns(rangeOf(icns(members)));
/** `count` bytes of one value, in runs of at most 128. */
const runs = (value: number, count: number) => Buffer.alloc((count / 128) * 2, Buffer.from([253, value]));
const png = (side: number) => Buffer.concat([latin('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), u32(side), u32(side)]);

describe('classic icons', () => {
  it('has the 256 system colours in their order', () => {
    const expected = { 0: 0xffffff, 1: 0xffffcc, 6: 0xffccff, 35: 0xff0000, 214: 0x000033, 215: 0xee0000 };
    const ramps = { 225: 0x00ee00, 235: 0x0000ee, 245: 0xeeeeee, 254: 0x111111, 255: 0 };
    expect({ ...PALETTES[8] }).toMatchObject({ ...expected, ...ramps });
    expect(new Set(PALETTES[8]).size).toBe(256);
  });

  it('draws set bits black, high bit first, through the mask', () => {
    const stored = Buffer.alloc(256);
    stored[4] = 0b1000_0000;
    stored[128 + 4] = 0b1100_0000;
    const image = classic('ICN#', { 'ICN#': stored });
    expect([0, 1, 2].map((x) => pixel(image, x, 1))).toEqual(['000000ff', 'ffffffff', 'ffffff00']);
  });

  it.each([
    ['icl4', 'ICN#', 32, 32, 0x36, 'dd0806', '0000d4'],
    ['icl8', 'ICN#', 32, 32, 35, 'ff0000', 'ff0000'],
    ['ics4', 'ics#', 16, 16, 0x1f, 'fcf305', '000000'],
    ['ics8', 'ics#', 16, 16, 5, 'ffff00', 'ffff00'],
    ['icm8', 'icm#', 16, 12, 245, 'eeeeee', 'eeeeee'],
  ])("draws '%s' through the mask in '%s'", (type, maskType, width, height, byte, first, second) => {
    const stored = Buffer.alloc((width * height * Number(type[3])) / 8, byte);
    const image = classic(type, { [type]: stored, [maskType]: Buffer.alloc((width * height) / 4, 0x80) });
    expect(image).toMatchObject({ width, height });
    expect([pixel(image, 0, height - 1), pixel(image, 1, 0)]).toEqual([`${first}ff`, `${second}00`]);
  });

  it('is opaque when the mask is missing or empty, and absent when it is short', () => {
    expect(pixel(classic('icl8', { icl8: Buffer.alloc(1024) }), 3, 3)).toBe('ffffffff');
    expect(pixel(classic('ICN#', { 'ICN#': Buffer.alloc(256) }), 3, 3)).toBe('ffffffff');
    expect(classic('icl8', { icl8: Buffer.alloc(1023) })).toBeUndefined();
  });
});

describe('icns', () => {
  it('unpacks literals and runs, plane by plane, under the 8-bit mask', () => {
    const red = Buffer.from([1, 0x10, 0x20, 255, 0x30, 249, 0x40]);
    const is32 = Buffer.concat([red, runs(0x55, 256), runs(0x66, 256)]);
    const [image] = family({ is32, s8mk: Buffer.alloc(256, 0x7f) });
    const pixels = [0, 1, 131, 132].map((at) => pixel(image, at % 16, at >> 4));
    expect(pixels).toEqual(['1055667f', '2055667f', '3055667f', '4055667f']);
  });

  it('reads unpacked, padded, ARGB, classic and PNG members', () => {
    const images = family({
      il32: Buffer.alloc(4096, Buffer.from([0, 1, 2, 3])),
      it32: Buffer.concat([u32(0), runs(9, 128 * 128 * 3)]),
      ic04: Buffer.concat([latin('ARGB'), ...[0x80, 4, 5, 6].map((value) => runs(value, 256))]),
      ics8: Buffer.alloc(256, 35),
      ic08: png(256),
    });
    expect(images.slice(0, 4).map((image) => pixel(image, 5, 5))).toEqual([
      '010203ff',
      '090909ff',
      '04050680',
      'ff0000ff',
    ]);
    expect(images[4]).toMatchObject({ encoding: 'png', width: 256 });
    expect([16, 20, 1000].map((size) => bestIcon(images, size)!.type)).toEqual(['ic04', 'il32', 'ic08']);
  });

  it('leaves out what is broken or absurd, and keeps the rest', () => {
    const members = {
      is32: runs(1, 256),
      ic09: png(60_000),
      ics8: Buffer.alloc(256),
      icl8: Buffer.alloc(1024),
    };
    expect(decodeIcns(rangeOf(icns(members).subarray(0, -1))).map(({ type }) => type)).toEqual(['ics8']);
  });
});

describe("a file's own icon", () => {
  const colourOf = (resources: ResourceSpec[], entries: [number, Uint8Array][] = []) => {
    const file = {
      ...emptyMetadata(),
      resourceFork: rangeOf(resourceFork(resources)),
      entries: new Map(entries),
    };
    const image = bestIcon(ownIcons(file as MacFile), 32);
    return image && pixel(image, 1, 1);
  };
  const pairs = (type: string) => [latin(type), u16(1), u16(0), u16(128), u16(1), u16(129)];
  const program = [
    ...iconFamily(128, 5),
    ...iconFamily(129, 35),
    {
      type: 'BNDL',
      id: 128,
      data: Buffer.concat([latin('DEMO'), u16(0), u16(1), ...pairs('FREF'), ...pairs('ICN#')]),
    },
    { type: 'FREF', id: 128, data: latin('TEXT\0\0\0') },
    { type: 'FREF', id: 129, data: latin('APPL\0\x01\0') },
  ];
  const application: [number, Uint8Array] = [9, latin('APPLDEMO')];

  it("is the custom icon, else the bundle's for its type, else entry 5", () => {
    expect(colourOf([...program, ...iconFamily(-16455, 225)], [application])).toBe('00ee00ff');
    expect(colourOf(program, [application])).toBe('ff0000ff');
    expect(colourOf([], [[5, Buffer.alloc(128, 0xff)]])).toBe('000000ff');
  });

  it('is not just any icon that the file holds', () => {
    expect(colourOf(program, [[9, latin('rsrcRSED')]])).toBeUndefined();
  });
});
