import type { Encoded } from '../../../shared/formats/apple-file/encode';
import { hexOf, readBytes } from '../../../shared/model/bytes';
import { encodeDates } from '../../../shared/model/dates';
import { bytesOf, FINDER_INFO, macFile, MODIFIED } from '../../support/containers';

export const joined = (encoded: Encoded) => Buffer.concat(encoded.map((range) => readBytes(range)));

export const inHex = <Key>(map: ReadonlyMap<Key, Uint8Array>) =>
  new Map([...map].map(([key, bytes]) => [key, hexOf(bytes)]));

/** Between them they have every kind of entry, attributes, runs, and an empty fork of each kind. */
export const sampleFiles = () => [
  macFile(),
  macFile({ name: 'Café: Q1/Q2', data: '', fork: `\x90\x90\x90${'\0'.repeat(300)}end` }),
  macFile({
    name: 'Everything',
    fork: '',
    entries: {
      3: bytesOf('Everything'),
      4: bytesOf('A comment\0\0'),
      5: Buffer.alloc(128, 0x55),
      8: encodeDates({ created: MODIFIED - 86_400_000, modified: MODIFIED }),
      9: FINDER_INFO,
      10: Uint8Array.of(0, 0, 0, 1),
      13: bytesOf('!SHORT'),
      14: Uint8Array.of(0, 0, 0, 0x41),
      15: Uint8Array.of(0, 0, 1, 2),
      0x80000001: bytesOf('private'),
    },
    attributes: {
      'com.apple.quarantine': bytesOf('q/0083;00000000;;\0'),
      empty: bytesOf(''),
      ['n'.repeat(140)]: bytesOf('long'),
    },
  }),
  macFile({ name: 'HELLO', entries: { 11: Uint8Array.of(0, 0xc3, 0, 4, 0, 0, 0, 0) } }),
  macFile({ name: 'DOS.TXT', entries: { 12: Uint8Array.of(0, 0x21), 100: bytesOf('\0\x05/a/bc') } }),
];
