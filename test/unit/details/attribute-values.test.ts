import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { readPlist } from '../../../main/engine/details/read-plist';
import { kindOf } from '../../../shared/details/kinds';
import { decodeAttributeValue } from '../../../shared/formats/attribute-values/decode';
import { u32 } from '../../support/apple-bytes';
import { latin, PLISTS } from '../../support/resource-bytes';

const decode = (name: string, bytes: Uint8Array) => decodeAttributeValue(name, bytes, readPlist);

/** Objects with one-byte offsets and references; the first is the top one. */
function plist(...objects: number[][]) {
  const offsets = objects.map((_, index) => 8 + objects.slice(0, index).flat().length);
  const table = 8 + objects.flat().length;
  const trailer = u32(0, 0x0101, 0, objects.length, 0, 0, 0, table);
  return Buffer.concat([latin('bplist00'), Buffer.from([...objects.flat(), ...offsets]), trailer]);
}

describe('attribute values', () => {
  it('reads Finder tags, comments and where-from', () => {
    expect(decode('com.apple.metadata:_kMDItemUserTags', PLISTS.tags)).toEqual({
      kind: 'tags',
      tags: [
        { name: 'Red', colour: 'red' },
        { name: 'Übersetzung', colour: 'none' },
        { name: 'Work', colour: 'none' },
      ],
    });
    expect(decode('com.apple.metadata:kMDItemFinderComment', PLISTS.comment)).toEqual({
      kind: 'comment',
      text: 'Scanned in 1994 – keep',
    });
    expect(decode('com.apple.metadata:kMDItemWhereFroms', PLISTS.whereFrom)).toEqual({
      kind: 'whereFrom',
      origins: ['https://example.org/a.sit'],
    });
  });

  it('reads quarantine as the kernel and as copyfile store it', () => {
    expect(decode('com.apple.quarantine', latin('q/00c1;5f5e1000;Google\\x20Chrome;AB-12\0'))).toEqual({
      kind: 'quarantine',
      flagBits: 0xc1,
      flags: ['downloaded', 'userApproved'],
      date: '2020-09-13T12:26:40.000Z',
      agent: 'Google Chrome',
      event: 'AB-12',
    });
    expect(decode('com.apple.quarantine', latin('0082;00000000;;'))).toEqual({
      kind: 'quarantine',
      flagBits: 0x82,
      flags: ['sandboxed'],
      agent: '',
      event: '',
    });
  });

  it('shows other values as a date, a property list, text or bytes', () => {
    expect(decode('com.apple.lastuseddate#PS', Buffer.from('00105e5f'.padEnd(32, '0'), 'hex'))).toEqual({
      kind: 'date',
      date: '2020-09-13T12:26:40.000Z',
    });
    expect(decode('x', PLISTS.mixed)).toEqual({
      kind: 'plist',
      plist: { d: '<0102>', n: -5, ok: true, r: 1.5, when: '2020-01-02T03:04:05.000Z' },
    });
    expect(decode('com.apple.metadata:_kMDItemUserTags', PLISTS.mixed).kind).toBe('plist');
    expect(decode('com.apple.quarantine', latin('odd'))).toEqual({ kind: 'text', text: 'odd' });
    expect(decode('x', latin('A\0\0\0'))).toEqual({ kind: 'binary' });
  });
});

describe('a hostile property list', () => {
  it('differs from a sound one built the same way', () => {
    expect(readPlist(plist([0xa2, 1, 1], [0x51, 0x61]))).toEqual(['a', 'a']);
  });

  const doubling = Array.from({ length: 30 }, (_, index) => [0xa2, index + 1, index + 1]);
  it.each([
    ['a cycle', plist([0xa1, 1], [0xa1, 0])],
    ['a billion shared objects', plist(...doubling, [0x09])],
    ['an array of 90 million', plist([0xaf, 0x12, ...u32(90_000_000)])],
    ['a string past the end', plist([0x5f, 0x12, ...u32(90_000_000)])],
    ['a reference to nothing', plist([0xa1, 7])],
    ['a key that is no string', plist([0xd1, 1, 1], [0xa0])],
    ['an integer that would be shown wrong', plist([0x13, 0, 0, 1, 0, 0, 0, 0, 0])],
    ['no trailer', latin('bplist00')],
  ])('with %s stays bytes', (_, bytes) => {
    expect(decode('x', bytes)).toEqual({ kind: 'binary' });
  });

  it('never makes the parser throw or print', () => {
    const printed = vi.spyOn(console, 'error');
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.constantFrom(...Object.values(PLISTS)), changes, (original, edits) => {
        const bytes = Buffer.from(original);
        for (const [position, value] of edits) bytes[position % bytes.length] = value;
        expect(JSON.stringify(decode('x', bytes)).length).toBeLessThan(10_000);
      }),
      { numRuns: 3000 },
    );
    expect(printed).not.toHaveBeenCalled();
  });
});

it.each([
  [{ fileType: 'FFIL', creator: 'DMOV' }, 'Font suitcase'],
  [{ fileType: 'TEXT', creator: 'ttxt' }, 'SimpleText text document'],
  [{ fileType: 'XXXX', creator: 'WILD' }, 'HyperCard document'],
  [{ fileType: 'APPL', name: 'a.txt' }, 'Application'],
  [{ fileType: 'APPL', isAlias: true }, 'Alias'],
  [{ name: 'photo.JPG' }, 'JPEG image'],
  [{ name: 'constructor' }, 'Document'],
])('the kind of %j is %s', (clues, description) => {
  expect(kindOf({ kind: 'file', name: '', ...clues }).description).toBe(description);
});
