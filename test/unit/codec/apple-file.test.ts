import { describe, expect, it } from 'vitest';
import { decodeAppleFile } from '../../../shared/formats/apple-file/decode';
import {
  encodeAppleSingle,
  encodeFullHeader,
  encodeMacosHeader,
} from '../../../shared/formats/apple-file/encode';
import { readLayout } from '../../../shared/formats/apple-file/layout';
import { rangeOf, readBytes } from '../../../shared/model/bytes';
import { emptyMetadata, type MacMetadata } from '../../../shared/model/mac-file';
import { joined } from '../../fuzz/targets/samples';
import {
  appleDouble,
  appleSingle,
  dotUnderscore,
  finderInfo,
  hex,
  parse,
  u32,
} from '../../support/apple-bytes';
import { latin } from '../../support/resource-bytes';

const shown = (bytes: Uint8Array | undefined) => bytes && Buffer.from(bytes).toString('latin1');

function decode(bytes: Uint8Array) {
  const { metadata, dataFork, damage, layout } = decodeAppleFile(rangeOf(bytes))!;
  const plain = <Key>(map: Map<Key, Uint8Array>) =>
    Object.fromEntries([...map].map(([key, value]) => [key, shown(value)]));
  return {
    kind: layout.kind,
    dialect: metadata.dialect,
    data: shown(readBytes(dataFork)),
    fork: shown(readBytes(metadata.resourceFork)),
    entries: plain(metadata.entries),
    attributes: plain(metadata.attributes),
    damage: damage.map(({ message }) => message),
  };
}

const metadata = (parts: Partial<MacMetadata>): MacMetadata => ({ ...emptyMetadata(), ...parts });
const INFO = finderInfo();

describe('each generation, byte for byte', () => {
  const layouts = {
    'the draft': {
      dialect: { generation: 'draft', home: 'mac' },
      bytes: `00051600 0001 6d616320 0004
        0003 00000034 00000002   0007 00000036 00000020   0002 00000056 00000001   0001 00000057 00000003
        4869 ${INFO.toString('hex')} 52 646174`,
    },
    'version 1': {
      dialect: { generation: '1', home: 'Macintosh' },
      bytes: `00051600 00010000 4d6163696e746f736820202020202020 0004
        00000003 0000004a 00000002   00000009 0000004c 00000020
        00000002 0000006c 00000001   00000001 0000006d 00000003
        4869 ${INFO.toString('hex')} 52 646174`,
    },
    'version 2': {
      dialect: { generation: '2', home: '' },
      bytes: `00051600 00020000 00000000000000000000000000000000 0004
        00000003 0000004a 00000002   00000009 0000004c 00000020
        00000002 0000006c 00000001   00000001 0000006d 00000003
        4869 ${INFO.toString('hex')} 52 646174`,
    },
  } as const;

  it.each(Object.entries(layouts))('reads %s', (_name, { dialect, bytes }) => {
    const entries = { 3: 'Hi', 9: shown(INFO) };
    expect(decode(hex(bytes))).toEqual({
      kind: 'single',
      dialect,
      data: 'dat',
      fork: 'R',
      entries,
      attributes: {},
      damage: [],
    });
  });

  it.each(Object.entries(layouts))('writes %s, with the data fork last', (_name, { dialect, bytes }) => {
    const entries = new Map([
      [9, INFO],
      [3, latin('Hi')],
    ]);
    const file = metadata({ dialect, entries, resourceFork: rangeOf(latin('R')) });
    expect(joined(encodeAppleSingle(file, rangeOf(latin('dat'))))).toEqual(hex(bytes));
  });

  it('puts the resource fork last in a header, after private entries', () => {
    const file = metadata({
      entries: new Map([[0x80000001, latin('P')]]),
      resourceFork: rangeOf(latin('R')),
    });
    expect(joined(encodeFullHeader(file))).toEqual(
      hex(
        `00051607 00020000 ${'00'.repeat(16)} 0002  80000001 00000032 00000001  00000002 00000033 00000001  50 52`,
      ),
    );
  });

  it.each(['pdos', 'mdos', 'unix'])('keeps entry 7 of the draft home %s as bytes', (home) => {
    const file = decode(appleSingle({ 7: 'x'.repeat(32), 0x8001: 'mine' }, { version: 'draft', home }));
    expect(file).toMatchObject({
      dialect: { generation: 'draft', home },
      entries: { 7: 'x'.repeat(32), 0x8001: 'mine' },
    });
  });

  it('reads the little-endian variant, whose payloads are not swapped', () => {
    const bytes = hex(
      `00160500 00000200 ${'00'.repeat(16)} 0200  09000000 32000000 20000000  01000000 52000000 01000000 ${INFO.toString('hex')} 64`,
    );
    expect(decode(bytes)).toMatchObject({ data: 'd', entries: { 9: shown(INFO) }, damage: [] });
  });

  it.each([
    ['data', 2 ** 32, 0, 'entry 1 (data fork)'],
    ['resource', 0, 2 ** 32, 'entry 2 (resource fork)'],
    ['resource and data', 1, 2 ** 32 - 1, 'entry 1 (data fork)'],
  ])('refuses %s forks past 32 bits without reading them', (_name, data, resource, entry) => {
    const huge = (length: number) => ({ length, readInto: () => expect.unreachable() });
    expect(() => encodeAppleSingle(metadata({ resourceFork: huge(resource) }), huge(data))).toThrow(entry);
  });
});

describe('what real files do', () => {
  const header = (...descriptors: number[]) =>
    Buffer.concat([
      hex(`00051600 00020000 ${'00'.repeat(16)} 000${descriptors.length / 3}`),
      u32(...descriptors),
    ]);

  it('takes zero entries', () => {
    expect(decode(header())).toMatchObject({ data: '', entries: {}, damage: [] });
    expect(decode(appleDouble({}, { version: 'draft', home: 'mac' })).damage).toEqual([]);
  });

  it('takes any order, with holes', () => {
    const bytes = Buffer.concat([header(1, 53, 2, 3, 50, 1), latin('N..dd....')]);
    expect(decode(bytes)).toMatchObject({ data: 'dd', entries: { 3: 'N' }, damage: [] });
  });

  it.each([0, 512])('takes an empty entry at offset %i', (offset) => {
    expect(decode(header(4, offset, 0))).toMatchObject({ entries: { 4: '' }, damage: [] });
  });

  it('pads 10 bytes of Finder info', () => {
    expect(decode(appleDouble({ 9: INFO.subarray(0, 10) })).entries[9]).toBe(shown(INFO));
  });

  it('tells the placeholder fork from a real fork of 286 bytes', () => {
    const fork = Buffer.concat([u32(256, 256, 0, 30)], 286);
    expect(decode(dotUnderscore(INFO, {}, fork)).fork).toHaveLength(286);
    fork.write('This resource fork intentionally left blank   ', 16);
    expect(decode(dotUnderscore(INFO, {}, fork)).fork).toBe('');
  });

  it("drops Netatalk's host-bound entries from a header, and keeps other private ones", () => {
    expect(decode(appleDouble({ 0x80494e4f: '12345678', 0x80494e50: 'kept' })).entries).toEqual({
      0x80494e50: 'kept',
    });
  });

  it('is not fooled by text', () => {
    expect(readLayout(rangeOf(latin('package { class Hello {} }')))).toBeUndefined();
  });
});

describe('the attribute block', () => {
  it("reads copyfile's, where an empty value has offset 0", () => {
    expect(decode(dotUnderscore(INFO, { a: 'one', empty: '', z: 'two' })).attributes).toEqual({
      a: 'one',
      empty: '',
      z: 'two',
    });
  });

  it("reads the kernel's, which is padded to 4096 bytes", () => {
    const block = hex(
      `0000 41545452 0badf00d 00000ee2 00000088 00000002 ${'00'.repeat(14)} 0001  00000088 00000002 0000 02 6b00 000000  6869`,
    );
    const bytes = appleDouble(
      [
        [9, Buffer.concat([INFO, block], 3760)],
        [2, Buffer.alloc(286, 1)],
      ],
      { home: 'Mac OS X' },
    );
    expect(bytes).toHaveLength(4096);
    expect(decode(bytes)).toMatchObject({ attributes: { k: 'hi' }, entries: { 9: shown(INFO) }, damage: [] });
  });

  it('is written so that both the kernel and copyfile accept it', () => {
    const attributes = new Map([
      ['k', latin('hi')],
      ['e', latin('')],
    ]);
    const file = metadata({ entries: new Map([[9, INFO]]), attributes, resourceFork: rangeOf(latin('R')) });
    expect(joined(encodeMacosHeader(file))).toEqual(
      hex(`00051607 00020000 4d6163204f5320582020202020202020 0002
        00000009 00000032 00000068   00000002 0000009a 00000001
        ${INFO.toString('hex')} 0000
        41545452 00000000 0000009a 00000098 00000002 ${'00'.repeat(14)} 0002
        00000098 00000000 0000 02 6500 000000
        00000098 00000002 0000 02 6b00 000000
        6869 52`),
    );
  });

  it('is there even when empty, since the kernel ignores a file under 84 bytes', () => {
    const bytes = joined(encodeMacosHeader(emptyMetadata()));
    expect(bytes).toHaveLength(120);
    expect(parse(bytes).table).toEqual([
      { id: 9, offset: 50, length: 70 },
      { id: 2, offset: 120, length: 0 },
    ]);
  });
});

describe('damage is named with its entry and cause', () => {
  const good = () =>
    appleSingle([
      [3, 'Name'],
      [2, 'resource'],
      [1, 'data fork'],
    ]);
  const poke = (bytes: Buffer, at: number, value: Buffer) => (value.copy(bytes, at), bytes);
  const sidecar = () => dotUnderscore(INFO, { a: 'one', b: 'two' });

  it.each<[string, Buffer, RegExp]>([
    ['a cut fork', good().subarray(0, -4), /entry 1 \(data fork\) is cut short: 5 of its 9/],
    ['a cut header', good().subarray(0, 20), /header is cut short after 20/],
    ['a cut table', good().subarray(0, 40), /lists 3 entries.*cut short after 1/],
    ['an offset past the end', poke(good(), 42, u32(9999)), /entry 2 \(resource fork\) starts at byte 9999/],
    ['overlapping entries', poke(good(), 42, u32(63)), /entry 2 \(resource fork\) overlaps entry 3/],
    ['an entry over the header', poke(good(), 30, u32(0)), /entry 3 \(real name\) overlaps the header/],
    ['a duplicate', poke(good(), 38, u32(3)), /entry 3 \(real name\) is listed twice/],
    ['id zero', poke(good(), 38, u32(0)), /entry 0 .* not allowed/],
    ['an absurd count', poke(good(), 24, hex('ffff')), /lists 65535 entries/],
    [
      'too many entries',
      appleSingle(Array.from({ length: 1025 }, (_, at) => [at + 200, ''])),
      /limit is 1024/,
    ],
    ['an unknown version', poke(good(), 4, u32(0x30000)), /unknown version 0x00030000/],
    ['a name past the limit', appleSingle({ 3: 'n'.repeat(5000) }), /entry 3 \(real name\).*past the limit/],
    ['no ATTR magic', poke(sidecar(), 84, latin('JUNK')), /entry 9.*does not start with "ATTR"/],
    ['too many attributes', poke(sidecar(), 118, hex('ffff')), /entry 9.*65535 attributes/],
    ['a value outside', poke(sidecar(), 124, u32(2 ** 31)), /entry 9.*"a" outside/],
    ['values that overlap', poke(sidecar(), 136, u32(153)), /entry 9.*"b" on top of/],
    ['a name without its NUL', poke(sidecar(), 132, latin('x')), /entry 9.*malformed name/],
  ])('%s', (_name, bytes, message) => {
    expect(decode(bytes).damage.join('; ')).toMatch(message);
  });

  it('keeps what is readable', () => {
    expect(decode(good().subarray(0, -4))).toMatchObject({
      data: 'data ',
      fork: 'resource',
      entries: { 3: 'Name' },
    });
    expect(decode(poke(good(), 24, hex('ffff')))).toMatchObject({ data: 'data fork', fork: 'resource' });
  });

  it('does not let overlapping entries multiply a file', () => {
    const bytes = appleSingle(Array.from({ length: 1000 }, (_, at) => [at + 200, '']));
    for (let at = 0; at < 1000; at++) u32(0, bytes.length).copy(bytes, 30 + 12 * at);
    expect(Object.values(decode(bytes).entries).join('').length).toBeLessThanOrEqual(bytes.length);
  });
});
