// npm run samples: writes resources/samples, or the folder given.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runnerImport } from 'vite';
import { root } from './project.mjs';
import { iconResources, png, sunset, tuningFork } from './sample-pictures.mjs';

/** @param {string} path */
const load = async (path) =>
  /** @type {never} */ ((await runnerImport(join(root, path), { configFile: false })).module);

/** @type {typeof import('../../shared/formats/apple-file/encode')} */
const { encodeAppleSingle, encodeMacosHeader } = await load('shared/formats/apple-file/encode.ts');
/** @type {typeof import('../../shared/model/bytes')} */
const { rangeOf, readBytes } = await load('shared/model/bytes.ts');
/** @type {typeof import('../../shared/model/dates')} */
const { encodeDates } = await load('shared/model/dates.ts');
/** @type {typeof import('../../shared/model/finder-info')} */
const { FINDER_FLAGS, LABELS } = await load('shared/model/finder-info.ts');
/** @type {typeof import('../../shared/model/mac-file')} */
const { EntryId, VERSION_2 } = await load('shared/model/mac-file.ts');
/** @type {typeof import('../../test/support/resource-bytes')} */
const { resourceFork, stringList, version, u16, u32 } = await load('test/support/resource-bytes.ts');

const CUSTOM_ICON_ID = -16455;
const TAGS = 'com.apple.metadata:_kMDItemUserTags';
const folder = process.argv[2] ?? join(root, 'resources', 'samples');

/**
 * @typedef {object} Sample
 * @property {string} [name] Stored as the real name.
 * @property {string} [codes] Type and creator.
 * @property {(typeof LABELS)[number]} [label]
 * @property {string} [date]
 * @property {Record<number, Uint8Array>} [entries]
 * @property {Record<string, string[]>} [lists] Attributes that hold a list of strings.
 * @property {import('../../test/support/resource-bytes').ResourceSpec[]} [resources]
 */

/**
 * A binary property list that holds a few short ASCII strings.
 * @param {string[]} strings
 */
function plistOf(strings) {
  const objects = [
    Buffer.from([0xa0 | strings.length, ...strings.map((_, index) => index + 1)]),
    ...strings.map((text) =>
      Buffer.from([
        ...(text.length < 15 ? [0x50 | text.length] : [0x5f, 0x10, text.length]),
        ...Buffer.from(text),
      ]),
    ),
  ];
  const offsetOf = (/** @type {number} */ index) => 8 + Buffer.concat(objects.slice(0, index)).length;
  const trailer = [0, 0x0101, 0, objects.length, 0, 0, 0, offsetOf(objects.length)].map(u32);
  const offsets = Buffer.from(objects.map((_, index) => offsetOf(index)));
  return Buffer.concat([Buffer.from('bplist00'), ...objects, offsets, ...trailer]);
}

/** @param {Sample} sample */
function metadataOf({ name, codes = '', label = 'none', date, entries = {}, lists = {}, resources }) {
  const finderInfo = Buffer.alloc(32);
  const hasIcon = resources?.some(({ id }) => id === CUSTOM_ICON_ID);
  finderInfo.write(codes, 'latin1');
  finderInfo.writeUInt16BE((LABELS.indexOf(label) << 1) | (hasIcon ? FINDER_FLAGS.customIcon : 0), 8);
  const all = new Map(Object.entries(entries).map(([id, bytes]) => [Number(id), bytes]));
  all.set(EntryId.finderInfo, finderInfo);
  if (name) all.set(EntryId.realName, Buffer.from(name));
  if (date) all.set(EntryId.dates, encodeDates({ created: Date.parse(date), modified: Date.parse(date) }));
  return {
    entries: all,
    attributes: new Map(Object.entries(lists).map(([key, strings]) => [key, plistOf(strings)])),
    resourceFork: rangeOf(resources ? resourceFork(resources) : Buffer.alloc(0)),
    dialect: VERSION_2,
  };
}

/**
 * @param {string} path
 * @param {Uint8Array | string | import('../../shared/model/bytes').ByteRange[]} content
 */
function write(path, content) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  const bytes = Array.isArray(content) ? Buffer.concat(content.map((range) => readBytes(range))) : content;
  writeFileSync(join(folder, path), bytes);
}

const header = (/** @type {Sample} */ sample) => encodeMacosHeader(metadataOf(sample));
const single = (/** @type {Sample} */ sample, text = '') =>
  encodeAppleSingle(metadataOf(sample), rangeOf(Buffer.from(text)));

if (!process.argv[2]) rmSync(folder, { recursive: true, force: true });

write(
  'Read Me.as',
  single(
    {
      name: 'Read Me',
      codes: 'TEXTttxt',
      date: '1994-03-14T09:30:00Z',
      entries: { [EntryId.comment]: Buffer.from('Start here.') },
    },
    'A Mac file has two forks.\rThis text is the data fork. Tuning Fork has only resources.\r',
  ),
);

const notes = ['A', 'A#', 'B', 'C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#'];
const wave = Buffer.from(
  Array.from({ length: 6000 }, (_, at) => 128 + Math.round(100 * Math.sin((at * Math.PI) / 12.5))),
);
// A format 2 sound: one bufferCmd, then a header for 8-bit samples at 11 kHz that play as A above middle C.
const sound = [
  ...[2, 0, 1, 0x8051, 0].map(u16),
  ...[14, 0, wave.length, 11_000 << 16, 0, 0].map(u32),
  u16(69),
  wave,
];
write(
  'Tuning Fork.as',
  single({
    name: 'Tuning Fork',
    codes: 'rsrcRSED',
    label: 'green',
    date: '1992-10-05T16:00:00Z',
    resources: [
      ...iconResources(tuningFork, CUSTOM_ICON_ID),
      { type: 'vers', id: 1, data: version([1, 0x20, 0x80, 0], '1.2', '1.2, a sample for Twofork') },
      { type: 'STR#', id: 128, name: 'Notes', data: stringList(...notes) },
      { type: 'snd ', id: 9000, name: 'Concert A', data: Buffer.concat(sound) },
    ],
  }),
);

write('Sunset.png', png(sunset));
write(
  '._Sunset.png',
  header({
    codes: 'PNGfogle',
    label: 'orange',
    lists: {
      [TAGS]: ['Orange\n7', 'Holiday'],
      'com.apple.metadata:kMDItemWhereFroms': ['https://example.org/sunset.png'],
    },
    resources: iconResources(sunset, CUSTOM_ICON_ID),
  }),
);

// Access: everything; type $04, text; no record length.
const prodosText = { [EntryId.prodosInfo]: Buffer.concat([u16(0xc3), u16(0x04), u32(0)]) };
write(
  'HELLO.as',
  single(
    { name: 'HELLO', codes: 'TEXTpdos', date: '1987-08-21T12:00:00Z', entries: prodosText },
    'HELLO FROM AN APPLE II\r',
  ),
);

write('._Letters', header({ label: 'blue', lists: { [TAGS]: ['Blue\n4'] } }));
write('Letters/Index.txt', 'A plain file, with no Mac details. Twofork copies it as it is.\n');
write(
  'Letters/Q1-Q2 notes.as',
  single(
    { name: 'Q1/Q2 notes', codes: 'TEXTR*ch', date: '1996-07-01T08:15:00Z' },
    'A Mac name may hold a slash. Most other systems do not allow one.\r',
  ),
);
write(
  'Letters/Cafe menu.as',
  single(
    {
      name: 'Café menu',
      codes: 'TEXTttxt',
      label: 'red',
      date: '1998-05-06T11:00:00Z',
      lists: { [TAGS]: ['Red\n6'] },
    },
    'Espresso\rApple pie\r',
  ),
);
