// Pictures and icons that export gives, as ImageMagick, netpbm, libicns and librsvg judge them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { copiesOf, copiesOfResource, copiesOfResources, SAMPLES } from '../support/copies';
import * as build from '../support/media-bytes';
import { iconFamily, latin } from '../support/resource-bytes';
import { plant, scratch } from '../support/scratch';

const { bits, pict, pictFile, region, rgb, words } = build;
const [RED, BLUE, WHITE] = [0xff0000, 0x0000ff, 0xffffff];

/** What ImageMagick makes of a file, in the form of another extension. */
function mogrified(name: string, bytes: Uint8Array, format: string, ...options: string[]) {
  const folder = plant(scratch(), { [name]: bytes });
  execFileSync('mogrify', [...options, '-depth', '8', '-format', format, name], { cwd: folder });
  return fs.readFileSync(join(folder, name.replace(/\w+$/, format)));
}
const rgbOf = (png: Uint8Array) => mogrified('a.png', png, 'rgb');
function pixelsOf(png: Buffer) {
  const [width, rgba] = [png.readUInt32BE(16), mogrified('a.png', png, 'rgba')];
  return (x: number, y: number) =>
    rgba[(y * width + x) * 4 + 3] ? rgba.readUIntBE((y * width + x) * 4, 3) : 'clear';
}
const grid = (width: number, height: number, pixel: (x: number, y: number) => number) =>
  Buffer.from(
    Array.from(
      { length: width * height * 3 },
      (_, at) => pixel(Math.floor(at / 3) % width, Math.floor(at / 3 / width)) >> (16 - 8 * (at % 3)),
    ),
  );
const exported = (picture: Uint8Array) =>
  copiesOf({ name: 'Art.pict', codes: 'PICT', data: pictFile(picture) }).first;
function drawn(picture: Uint8Array) {
  const { name, bytes } = exported(picture);
  expect(name).toBe('Art.svg');
  return pixelsOf(execFileSync('rsvg-convert', { input: bytes }));
}

const photo = (x: number, y: number) => (((x >> 1) * 0x050301 + y * 0x101b2f) & WHITE) >>> 0;
const ppm = (width: number, height: number, pixel = photo) =>
  Buffer.concat([latin(`P6 ${width} ${height} 255\n`), grid(width, height, pixel)]);

describe('bitmaps', () => {
  test.each([1, 2, 4, 8].flatMap((depth) => [5, 301].map((width) => [depth, width])))(
    '%i bits, %i wide',
    (depth, width) => {
      const colours = Array.from({ length: 1 << depth }, (_, index) => photo(index * 2, index + 1));
      const pixel = (x: number, y: number) => ((x >> 2) + y) % colours.length;
      const picture = pict(width, 4, bits({ width, height: 4, depth, colours, pixel }));
      const { name, bytes } = exported(picture);
      expect(name).toBe('Art.png');
      expect(rgbOf(bytes)).toEqual(grid(width, 4, (x, y) => colours[pixel(x, y)]!));
      if (width > 5) expect(rgbOf(bytes)).toEqual(mogrified('a.pict', pictFile(picture), 'rgb'));
    },
  );

  test.each([{ packType: 4, planes: 3 }, { packType: 4, planes: 4 }, { packType: 1 }, { packType: 2 }])(
    '32 bits, %o',
    (packing) => {
      const { bytes } = exported(
        pict(70, 9, bits({ width: 70, height: 9, depth: 32, pixel: photo, ...packing })),
      );
      expect(rgbOf(bytes)).toEqual(grid(70, 9, photo));
    },
  );

  test('16 bits reach full white', () => {
    const pixel = (x: number) => [0x7fff, 0x7c00, 0x001f][x >> 2]!;
    const { bytes } = exported(pict(12, 1, bits({ width: 12, height: 1, depth: 16, packType: 3, pixel })));
    expect(rgbOf(bytes)).toEqual(grid(12, 1, (x) => [WHITE, RED, BLUE][x >> 2]!));
  });

  test('those that ImageMagick and netpbm write', () => {
    const few = (x: number, y: number) => photo(x & 15, y);
    const byMagick = mogrified('a.ppm', ppm(90, 11), 'pict');
    const byNetpbm = execFileSync('ppmtopict', { input: ppm(90, 11, few), stdio: 'pipe' });
    expect(rgbOf(copiesOf({ data: byMagick }).first.bytes)).toEqual(grid(90, 11, photo));
    expect(rgbOf(copiesOf({ data: byNetpbm }).first.bytes)).toEqual(grid(90, 11, few));
  });

  test('bands are joined at their own resolution, through their masks and modes, on an erased page', () => {
    const band = { width: 16, height: 8, depth: 1, pixel: () => 1 };
    const corner = region([4, 0, 8, 8], [4, 0, 4], [6, 4, 8], [8, 0, 8]);
    const { name, bytes } = exported(
      pict(
        8,
        8,
        [0x32, 0, 0, 8, 8],
        bits({ ...band, to: [0, 0, 4, 8] }),
        [0x1a, rgb(RED)],
        bits({ ...band, to: [4, 0, 8, 8], mask: corner }),
        bits({ ...band, width: 2, height: 2, to: [0, 0, 1, 1], mode: 2 }),
      ),
    );
    expect([name, bytes.readUInt32BE(16), bytes.readUInt32BE(20)]).toEqual(['Art.png', 16, 16]);
    const at = pixelsOf(bytes);
    expect([at(0, 0), at(2, 2), at(7, 8), at(8, 8), at(15, 15)]).toEqual([WHITE, 0, RED, WHITE, RED]);
  });
});

describe('QuickTime', () => {
  const jpeg = (colour: number) =>
    mogrified(
      'a.ppm',
      ppm(16, 8, () => colour),
      'jpg',
    );

  test('one image comes out as it is, without the message about QuickTime', () => {
    expect(exported(pict(16, 8, build.quickTime('jpeg', 16, 8, jpeg(0))))).toMatchObject({
      name: 'Art.jpg',
      bytes: jpeg(0),
    });
  });

  test('every band is kept', () => {
    const at = drawn(
      pict(16, 16, build.quickTime('jpeg', 16, 8, jpeg(WHITE)), build.quickTime('jpeg', 16, 8, jpeg(0), 8)),
    );
    expect([at(8, 3), at(8, 12)]).toEqual([WHITE, 0]);
  });

  test('raw pixels become a PNG', () => {
    const { bytes } = exported(pict(4, 2, build.quickTime('raw ', 4, 2, grid(4, 2, photo))));
    expect(rgbOf(bytes)).toEqual(grid(4, 2, photo));
  });
});

describe('shapes and text', () => {
  const BOX = [0, 0, 40, 40];
  const pen = (size: number) => [0x07, size, size];

  test.each<[string, Parameters<typeof pict>[2][], number[][], number[][]]>([
    [
      'a frame lies inside its rectangle',
      [pen(4), [0x30, 4, 4, 36, 36]],
      [
        [4, 4],
        [35, 20],
      ],
      [
        [3, 3],
        [8, 8],
        [36, 20],
      ],
    ],
    [
      'an oval',
      [[0x51, BOX]],
      [
        [20, 20],
        [20, 1],
      ],
      [[2, 2]],
    ],
    [
      'a framed round rectangle',
      [pen(3), [0x0b, 20, 20], [0x40, BOX]],
      [[20, 1]],
      [
        [0, 0],
        [20, 20],
      ],
    ],
    [
      'an arc runs clockwise from the top',
      [[0x61, BOX, 0, 90]],
      [[25, 15]],
      [
        [15, 15],
        [25, 25],
      ],
    ],
    [
      'the pen hangs below and right of a line',
      [pen(6), [0x20, 30, 0, 0, 30]],
      [
        [2, 34],
        [18, 18],
        [34, 2],
      ],
      [
        [10, 10],
        [26, 26],
      ],
    ],
    [
      'crossing lines stay drawn',
      [pen(4), [0x70, 26, BOX, 0, 0, 30, 30, 0, 30, 30, 0]],
      [[17, 17]],
      [[17, 4]],
    ],
    ['a polygon', [[0x71, 22, BOX, 0, 0, 0, 40, 40, 0]], [[5, 5]], [[35, 35]]],
    [
      'a region with a hole',
      [[0x81, region(BOX, [0, 0, 40], [10, 10, 30], [30, 10, 30], [40, 0, 40])]],
      [[5, 20]],
      [[20, 20]],
    ],
    [
      'the origin moves shapes and the clip',
      [
        [0x0c, 100, 200],
        [1, 10, 200, 100, 210, 140],
        [0x31, 200, 120, 240, 140],
      ],
      [[25, 5]],
      [
        [15, 5],
        [25, 15],
      ],
    ],
    [
      'a pattern',
      [
        [0x0a, 0xffff, 0xffff, 0, 0],
        [0x34, BOX],
      ],
      [
        [3, 1],
        [3, 9],
      ],
      [[3, 5]],
    ],
    [
      'inverting',
      [
        [0x31, 0, 0, 20, 40],
        [0x33, 10, 0, 30, 40],
      ],
      [
        [5, 5],
        [5, 25],
      ],
      [
        [5, 15],
        [5, 35],
      ],
    ],
    [
      "a printer's own drawing is hidden",
      [
        [0x31, 0, 0, 9, 9],
        [0x08, 23],
        [0x31, BOX],
      ],
      [[5, 5]],
      [[20, 20]],
    ],
  ])('%s', (_, opcodes, black, white) => {
    const at = drawn(pict(40, 40, ...opcodes));
    expect([...black, ...white].map(([x, y]) => at(x!, y!))).toEqual([
      ...black.map(() => 0),
      ...white.map(() => WHITE),
    ]);
  });

  test('a version 1 picture, in the old colours', () => {
    const picture = Buffer.concat([
      words(0, BOX, 0x1101),
      latin('\x0e\0\0\x01\x99\x31'),
      words(BOX),
      latin('\xff'),
    ]);
    expect(drawn(picture)(20, 20)).toBe(0x0000d4);
  });

  test('text and font names stay text', () => {
    const font = latin('\x07"/><a\'b');
    const picture = pict(
      200,
      40,
      [0x2c, font.length + 2, 999, font],
      [0x03, 999],
      build.textAt(2, 20, '</text><script>\x01Caf\x8e &'),
    );
    drawn(picture);
    const svg = exported(picture).bytes.toString();
    expect(svg).toContain('>&lt;/text&gt;&lt;script&gt;Café &amp;</text>');
    expect(svg).toContain("font-family:'ab',");
  });
});

test.each([
  [
    'is cut short',
    pict(64, 64, bits({ width: 64, height: 64, depth: 1, pixel: (x) => x & 1 })).subarray(0, 200),
    'cut short',
  ],
  [
    'repeats a long polygon',
    pict(8, 8, [0x71, 40_010, 0, 0, 8, 8, Buffer.alloc(40_000)], ...Array(500).fill([0x79])),
    '5,000,000 points',
  ],
  ['draws nothing', pict(8, 8, [0xa0, 130]), 'draws nothing'],
  [
    'needs another codec',
    pict(8, 8, [0x31, 0, 0, 4, 4], build.quickTime('cvid', 8, 8, latin('data'))),
    "'cvid' codec",
  ],
  ['adds colours', pict(8, 8, [0x31, 0, 0, 4, 4], [0x08, 34], [0x31, 0, 0, 8, 8]), 'mode 34'],
  [
    'claims too many pixels',
    pict(8, 8, [0x98, 4000, 0, 0, 32000, 32000, 0, 0, 8, 8, 0, 0, 8, 8, 0]),
    'the limit is 50,000,000 pixels',
  ],
])('a picture that %s stays a PICT file, with a notice', (_, picture, cause) => {
  const expected = { kind: 'document', bytes: pictFile(picture), notes: [expect.stringContaining(cause)] };
  expect(copiesOf({ codes: 'PICT', data: pictFile(picture) }).copies).toEqual([
    { name: 'File.pct', ...expected },
  ]);
  expect(copiesOfResource('PICT', picture).copies).toEqual([{ name: 'PICT 128.pct', ...expected }]);
});

test('MacPaint, by its type or its extension', () => {
  const pbm = Buffer.concat([
    latin('P4\n576 720\n'),
    Buffer.from(Array.from({ length: 72 * 720 }, (_, at) => (at >> 3) * 7)),
  ]);
  const data = execFileSync('pbmtomacp', { input: pbm });
  const judged = mogrified('a.pbm', execFileSync('macptopbm', { input: data, stdio: 'pipe' }), 'rgb');
  for (const spec of [{ codes: 'PNTG' }, { name: 'File.MAC' }]) {
    const { name, bytes } = copiesOf({ ...spec, data }).first;
    expect([name, rgbOf(bytes).equals(judged)]).toEqual(['File.png', true]);
  }
  expect(copiesOf({ codes: 'PNTG', data: data.subarray(0, 900) }).first).toMatchObject({
    name: 'File.mac',
    notes: [expect.stringContaining('cut short')],
  });
});

test('a start-up screen in black and white', () => {
  const data = Buffer.from(Array.from({ length: 64 * 342 }, (_, at) => (at >> 3) * 7));
  const judged = mogrified('a.pbm', Buffer.concat([latin('P4\n512 342\n'), data]), 'rgb');
  expect(rgbOf(copiesOf({ codes: 'SCRN', data }).first.bytes).equals(judged)).toBe(true);
});

describe('icons', () => {
  test('an icns file gives its largest image', () => {
    const png = (side: number) => mogrified('a.ppm', ppm(side, side), 'png', '-define', 'png:color-type=6');
    const cwd = plant(scratch(), { 'small.png': png(16), 'large.png': png(48) });
    execFileSync('png2icns', ['Disk.icns', 'small.png', 'large.png'], { cwd });
    execFileSync('icns2png', ['-x', 'Disk.icns'], { cwd });
    const { name, bytes } = copiesOf({
      name: 'Disk.icns',
      data: fs.readFileSync(join(cwd, 'Disk.icns')),
    }).first;
    expect([name, rgbOf(bytes)]).toEqual([
      'Disk.png',
      rgbOf(fs.readFileSync(join(cwd, 'Disk_48x48x32.png'))),
    ]);
  });

  test("a folder's icon", () => {
    const { name, bytes } = copiesOf({ name: 'Icon\r', resources: iconFamily(-16455, 35) }).first;
    const at = pixelsOf(bytes);
    expect([name, at(0, 0), at(0, 1)]).toEqual(['Icon.png', 'clear', RED]);
  });

  test.each<[string, Buffer, [number, number, number | string][]]>([
    [
      'cicn',
      build.colourIcon(),
      [
        [0, 0, BLUE],
        [7, 0, RED],
        [0, 1, 'clear'],
      ],
    ],
    [
      'crsr',
      build.colourPattern(true),
      [
        [0, 0, BLUE],
        [0, 1, RED],
        [8, 1, 'clear'],
      ],
    ],
    [
      'ppat',
      build.colourPattern(),
      [
        [7, 0, BLUE],
        [7, 7, RED],
      ],
    ],
    ['ppt#', words(1, 0, 6, build.colourPattern()), [[7, 0, BLUE]]],
    [
      'CURS',
      words(Array(16).fill(0xa000), Array(16).fill(0xc000), 0, 0),
      [
        [0, 0, 0],
        [1, 0, WHITE],
        [2, 0, 0],
        [3, 0, 'clear'],
      ],
    ],
    [
      'PAT#',
      words(2, 0, 0, 0, 0, -1, -1, -1, -1),
      [
        [7, 7, WHITE],
        [8, 0, 0],
      ],
    ],
    [
      'SICN',
      Buffer.alloc(64).fill(0xff, 32),
      [
        [15, 0, WHITE],
        [16, 0, 0],
      ],
    ],
  ])('%s', (type, data, expected) => {
    const at = pixelsOf(copiesOfResource(type, data).first.bytes);
    expect(expected.map(([x, y]) => [x, y, at(x, y)])).toEqual(expected);
  });

  test('a bad resource fails alone, and the others are named by type, id and name', () => {
    const resources = [
      { type: 'cicn', id: 1, data: build.colourIcon().subarray(0, 90) },
      { type: 'cicn', id: 2, name: 'Caf\x8e', data: build.colourIcon() },
    ];
    expect(copiesOfResources({ resources })).toMatchObject({
      names: ['cicn 2 Café.png'],
      failures: ["No copy of resource 'cicn' 1: It is cut short."],
    });
  });
});

test.skipIf(!fs.existsSync(SAMPLES)).each([
  ['mire32.pict', '.png', '6b0b6c47d05e'],
  ['FLAG_B24.PCT', '.png', 'a35d1eaf3d7f'],
  ['testfile.PICT', '.png', 'd545fce7b4ec'],
  ['qt_mire.pict', '.jpg', 'b18c8652bee3'],
  ['qt_jpeg.pict', '.jpg', 'f0efb5b1f9eb'],
])('the real %s has the pixels that other programs found', (sample, extension, digest) => {
  const { name, bytes } = copiesOf({ data: fs.readFileSync(join(SAMPLES, 'pict', sample)) }).first;
  expect(name).toBe(`File${extension}`);
  expect(
    createHash('sha256')
      .update(mogrified(name, bytes, 'rgb'))
      .digest('hex')
      .slice(0, 12),
  ).toBe(digest);
});
