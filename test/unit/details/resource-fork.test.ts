import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeResourceContent } from '../../../shared/formats/resource-fork/contents';
import { decodeResourceFork } from '../../../shared/formats/resource-fork/decode';
import { type ByteRange, rangeOf, readBytes } from '../../../shared/model/bytes';
import { decodeMacRoman } from '../../../shared/model/text';
import { u16, u32 } from '../../support/apple-bytes';
import { iigsFork, latin, pascal, resourceFork, stringList, version } from '../../support/resource-bytes';

const decode = (bytes: Uint8Array) => decodeResourceFork(rangeOf(bytes));
const messages = (bytes: Uint8Array) => decode(bytes).damage.map(({ message }) => message);
const content = (type: string, bytes: Uint8Array) =>
  decodeResourceContent(type, rangeOf(bytes), decodeMacRoman);

// Its data is at 256 and 265, its map at 272, its type list at 300 and its references at 318 and 330.
const sample = () =>
  resourceFork([
    { type: 'TEXT', id: 128, name: 'Read me', flags: 0x24, data: latin('hello') },
    { type: 'snd ', id: -5, data: latin('abc') },
  ]);
const patched = (position: number, bytes: Buffer) => sample().fill(bytes, position, position + bytes.length);

describe('a resource fork', () => {
  it('gives types, ids, names, flags and bytes', () => {
    const { format, resources, damage } = decode(sample());
    expect({ format, damage }).toEqual({ format: 'mac', damage: [] });
    expect(
      resources.map((each) => [
        each.type,
        each.id,
        each.name && decodeMacRoman(each.name),
        each.flags,
        each.offset,
      ]),
    ).toEqual([
      ['TEXT', 128, 'Read me', ['purgeable', 'preload'], 260],
      ['snd ', -5, undefined, [], 269],
    ]);
    expect(resources.map(({ data }) => decodeMacRoman(readBytes(data)))).toEqual(['hello', 'abc']);
  });

  it('returns every resource that was put in', () => {
    const resource = fc.record({
      type: fc.constantFrom('CODE', 'STR ', 'icl8'),
      id: fc.integer({ min: -32768, max: 32767 }),
      data: fc.uint8Array({ maxLength: 40 }),
    });
    const key = (type: string, id: number, data: Uint8Array) => `${type} ${id} ${data.join()}`;
    fc.assert(
      fc.property(fc.array(resource), (specs) => {
        const { resources, damage } = decode(resourceFork(specs));
        expect(damage).toEqual([]);
        expect(resources.map(({ type, id, data }) => key(type, id, readBytes(data))).sort()).toEqual(
          specs.map(({ type, id, data }) => key(type, id, data)).sort(),
        );
      }),
    );
  });

  it('reads no resource to list it', () => {
    const whole = rangeOf(resourceFork([{ type: 'PICT', id: 1, data: Buffer.alloc(1_000_000) }]));
    let read = 0;
    const counting: ByteRange = {
      length: whole.length,
      readInto(target, position) {
        read += target.length;
        whole.readInto(target, position);
      },
    };
    expect(decodeResourceFork(counting).resources[0]!.data.length).toBe(1_000_000);
    expect(read).toBeLessThan(100);
  });

  it.each([
    ['none', Buffer.alloc(0)],
    ['mac', resourceFork([])],
    ['other', latin('Resource fork\n')],
    ['other', latin('A longer run of plain text, which is no resource map.')],
    ['other', Buffer.alloc(600)],
  ])('is of format %s with no resources and no damage (%#)', (format, bytes) => {
    expect(decode(bytes)).toEqual({ format, resources: [], damage: [] });
  });

  it('lists an Apple IIgs fork', () => {
    expect(decode(iigsFork())).toMatchObject({
      format: 'iigs',
      damage: [],
      resources: [{ type: '$8012', id: 7, offset: 192, data: { length: 8 } }],
    });
  });
});

describe('a damaged resource fork', () => {
  it.each([
    ["the resource fork's header is cut short", sample().subarray(0, 10)],
    ['the resource map starts at byte 272, past the end of a fork of 260', sample().subarray(0, 260)],
    ['the resource map is cut short: 20 of its 78 bytes are there', sample().subarray(0, 292)],
    ["the resource map overlaps the fork's header", patched(4, u32(0))],
    ['the resource map is only 4 bytes long', patched(12, u32(4))],
    ['the type list lies outside the resource map', patched(296, u16(5000))],
    ['the resource map lists 32768 types, but has room for 6', patched(300, u16(0x7fff))],
    ['the resource map lists 3 types, but holds 2', patched(300, u16(2))],
    ["the resource map lists 1 of type 'TEXT', but has room for 0", patched(308, u16(9000))],
    ["the name of resource 'TEXT' 128 lies outside the resource map", patched(320, u16(900))],
    ["resource 'TEXT' 128 lies outside the resource data", patched(322, u32(0xffffff))],
    ["resource 'snd ' -5 is cut short: 3 of its 4294967295 bytes are there", patched(265, u32(0xffffffff))],
  ])('says: %s', (message, bytes) => {
    expect(messages(bytes)).toEqual([message]);
  });

  it('keeps the resources that are whole', () => {
    const { resources } = decode(patched(322, u32(0xffffff)));
    expect(resources.map(({ type, damaged }) => [type, damaged])).toEqual([
      ['TEXT', true],
      ['snd ', false],
    ]);
  });

  it('cannot multiply its references by sharing them among types', () => {
    const types = 4000;
    const entry = Buffer.concat([latin('BOMB'), u16(1999), u16(2 + types * 8)]);
    const lists = Buffer.concat([u16(types - 1), Buffer.alloc(types * 8, entry), Buffer.alloc(2000 * 12)]);
    const header = Buffer.concat([u32(256), u32(260), u32(4), u32(28 + lists.length)]);
    const fork = Buffer.concat([header, Buffer.alloc(244 + 24), u16(28), u16(28), lists]);
    const { resources, damage } = decode(fork);
    expect(resources.length).toBeLessThanOrEqual(fork.length / 12);
    expect(damage).toHaveLength(21);
  });

  it('is reported wherever it is cut', () => {
    const fork = sample();
    for (let length = 4; length < fork.length; length++)
      expect(messages(fork.subarray(0, length))).not.toEqual([]);
  });
});

describe('resource contents', () => {
  it('reads text as Mac OS Roman with line feeds', () => {
    expect(content('TEXT', latin('caf\x8e\rtwo'))).toEqual({
      kind: 'text',
      text: 'café\ntwo',
      truncated: false,
    });
    expect(content('STR ', Buffer.concat([pascal('one'), latin('junk')]))).toMatchObject({ text: 'one' });
    expect(content('utxt', Buffer.from('feff00680069d800', 'hex'))).toMatchObject({ text: 'hi\ufffd' });
    expect(content('utxt', Buffer.from('\ufeffhi', 'utf16le'))).toMatchObject({ text: 'hi' });
  });

  it('says when it shows only a part', () => {
    expect(content('TEXT', Buffer.alloc(70_000, 'a'))).toMatchObject({
      text: 'a'.repeat(65_536),
      truncated: true,
    });
    const list = stringList('a', '', 'ccc');
    expect(content('STR#', list)).toEqual({ kind: 'strings', strings: ['a', '', 'ccc'], truncated: false });
    expect(content('STR#', list.subarray(0, -1))).toEqual({
      kind: 'strings',
      strings: ['a', ''],
      truncated: true,
    });
  });

  it.each([
    [[0x01, 0x00, 0x80, 0], '1.0'],
    [[0x07, 0x53, 0x80, 0], '7.5.3'],
    [[0x10, 0x20, 0x60, 12], '10.2b12'],
    [[0x00, 0x91, 0x20, 1], '0.9.1d1'],
    [[0x02, 0x00, 0x80, 3], '2.0f3'],
  ])('reads version %j as %s', (numbers, expected) => {
    const decoded = content('vers', version(numbers, 'short', 'long \xa9'));
    expect(decoded).toEqual({
      kind: 'version',
      version: expected,
      region: 0,
      short: 'short',
      long: 'long ©',
    });
  });

  it.each(['STR ', 'STR#', 'vers', 'CODE'])("gives nothing for a '%s' of one byte", (type) => {
    expect(content(type, Buffer.from([9]))).toBeUndefined();
  });
});
