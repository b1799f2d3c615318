// Each parser behind a usable copy, reached through the table of converters.
import assert from 'node:assert';
import { isCopy, type Listed } from '../../../shared/export/converter';
import { fileCopies, resourceCopies } from '../../../shared/export/copies';
import { sourceOf } from '../../../shared/export/source';
import { readBytes } from '../../../shared/model/bytes';
import { fileOf, type FileSpec } from '../../support/copies';
import * as build from '../../support/media-bytes';
import { latin, pascal, stringList } from '../../support/resource-bytes';
import { type FuzzTarget, type Outcome, unlessRefused } from '../run';

const { bits, pict, region, words } = build;

/** What is listed as a picture or a sound can be made, and nothing from the file becomes markup. */
async function outcomeOf(listed: Listed[]): Promise<Outcome> {
  for (const { kind, extension, make } of listed.filter(isCopy)) {
    const bytes = kind === 'text' ? await unlessRefused(() => readBytes(make())) : readBytes(make());
    if (!bytes) return 'rejected';
    if (extension === '.svg' || extension === '.html')
      assert.doesNotMatch(
        Buffer.from(bytes)
          .toString()
          .replace(/base64,[^"]*/g, ''),
        /<script|NaN|undefined|Infinity/,
      );
  }
  return listed.length > 0 && listed.every((each) => isCopy(each) && !each.notes?.length)
    ? 'whole'
    : 'rejected';
}

const ofFile = (
  name: string,
  seeds: () => Uint8Array[],
  spec: (bytes: Buffer) => FileSpec,
  quickCases = 400,
): FuzzTarget => ({
  name,
  quickCases,
  seeds,
  check: (bytes) => outcomeOf(fileCopies(sourceOf(fileOf(spec(bytes))))),
});

const ofResource = (type: string, seeds: () => Uint8Array[], quickCases = 300, flags = 0): FuzzTarget => ({
  name: flags ? 'compressed resource' : `'${type}' resource`,
  quickCases,
  seeds,
  check(data) {
    const source = sourceOf(fileOf({ resources: [{ type, id: 1, flags, data }] }));
    return outcomeOf(resourceCopies(source.resources[0]!, source));
  },
});

function pictures() {
  const image = { width: 20, height: 3, pixel: (x: number) => x & 1 };
  const notch = region([0, 0, 3, 20], [0, 0, 9], [1, 9, 20], [3, 0, 20]);
  const box = [0, 0, 3, 20];
  return [
    pict(20, 3, bits({ ...image, depth: 4, colours: [0, 0xff] })),
    pict(
      20,
      3,
      bits({ ...image, depth: 32, packType: 4 }),
      bits({ ...image, depth: 1, mask: notch, mode: 2 }),
    ),
    pict(20, 3, bits({ ...image, depth: 16, packType: 3 }), [0x30, box], [0x68, 10, 80], [0x80, notch]),
    pict(20, 3, [0x09, 1, 2, 3, 4], [0x41, box], [0x70, 18, box, 0, 0, 2, 9], build.textAt(1, 2, '<script>')),
    pict(4, 2, build.quickTime('raw ', 4, 2, Buffer.alloc(24, 9))),
  ];
}

const sounds = () => [
  build.sound({ samples: Buffer.alloc(40, 9), format: 2 }),
  build.sound({ samples: Buffer.alloc(40, 9), channels: 2, sampleBits: 16, frames: 10 }),
  build.sound({ samples: Buffer.alloc(68, 9), compression: 'ima4', frames: 2 }),
];

const compressedStrings = () => [
  build.compressed(0, 16, [0x11, 1, 65, 0x23, 0x4c, 0xfe, 3, 1, 1, 0xfe, 4, 9, 2, 1, 1, 0xff]),
  build.compressed(1, 8, [0x11, 1, 65, 0x20, 0xd5, 0xfe, 2, 7, 1, 0xff]),
  build.compressed(2, 5, [1, 65, 0x80, 0, 1, 2, 3], 3),
];

/** `{ URL: "http://example.org/" }`, written by Python's plistlib. */
const LOCATION = Buffer.from(
  '62706c6973743030d101025355524c5f1013687474703a2f2f6578616d706c652e6f72672f080b0f0000000000000101000000000000000300000000000000000000000000000025',
  'hex',
);

const soundDesigner = (settings: Buffer) =>
  [1000, 1001, 1002].map((id, index) => ({
    type: 'STR ',
    id,
    data: pascal(settings.toString('latin1').split(',')[index]?.slice(0, 255) ?? ''),
  }));

export const COPY_TARGETS = [
  ofResource('PICT', pictures, 1500),
  ofResource('cicn', () => [build.colourIcon()]),
  ofResource('crsr', () => [build.colourPattern(true)]),
  ofResource('ppt#', () => [words(1, 0, 6, build.colourPattern())]),
  ofResource('snd ', sounds, 600),
  ofResource('STR#', () => [stringList('one', 'two')]),
  ofResource('STR ', compressedStrings, 600, 1),
  ofFile(
    'MacPaint',
    () => [Buffer.alloc(512 + 810, latin('\x81\x55')).fill(0, 0, 512)],
    (data) => ({ codes: 'PNTG', data }),
    60,
  ),
  ofFile(
    'styles',
    () => [build.styles({ start: 0 }, { start: 4, face: 127 })],
    (data) => ({ codes: 'TEXT', data: 'One <script>', resources: [{ type: 'styl', id: 128, data }] }),
  ),
  ofFile(
    'Internet location',
    () => [LOCATION, latin('<plist><dict><key>URL</key><string>http://example.org/</string></dict></plist>')],
    (data) => ({ codes: 'ilht', data }),
  ),
  ofFile(
    'Sound Designer II',
    () => [latin('2,44100.000,2')],
    (settings) => ({ codes: 'Sd2f', data: Buffer.alloc(64), resources: soundDesigner(settings) }),
  ),
  ofFile(
    'movie',
    () => [latin('\0\0\0\x0cmdatdata\0\0\0\x08moov')],
    (data) => ({ codes: 'MooV', data }),
  ),
];
