import { describe, expect, it } from 'vitest';
import { type Carrier, decodeCarrier, encodeCarrier } from '../../../shared/formats/carrier/carrier';
import { crc32 } from 'node:zlib';
import { hex, u32 } from '../../support/apple-bytes';

// Users' files hold these bytes. They must stay readable in every later release.
const BODY = hex(`5446524b 0001
  01 00000018  00000000000003e8 00000000000007d0 01 01 50726f444f53
  02 00000003  613a62
  03 00000003  612f62
  04 0000000b  00000004 01 00000000 6869
  04 00000009  00000009 02 deadbeef
  05 00000004  0001 6b 76`);
const sealed = (body: Buffer) => Buffer.concat([body, u32(crc32(body))]);

const CARRIER: Carrier = {
  modifiedMs: { written: 1000, own: 2000 },
  opaqueData: true,
  plain: false,
  dialect: { generation: '1', home: 'ProDOS' },
  name: { written: 'a:b', own: 'a/b' },
  entries: [
    { id: 4, original: Buffer.from('hi') },
    { id: 9, standIn: 0xdeadbeef },
  ],
  attributes: new Map([['k', Buffer.from('v')]]),
};

describe('version 1 of the carrier', () => {
  it('is read', () => expect(decodeCarrier(sealed(BODY))).toEqual(CARRIER));
  it('is written', () => expect(Buffer.from(encodeCarrier(CARRIER))).toEqual(sealed(BODY)));

  it('notices any changed bit', () => {
    for (let at = 0; at < BODY.length + 4; at++) {
      const bytes = sealed(BODY);
      bytes[at]! ^= 0x10;
      expect(() => decodeCarrier(bytes)).toThrow(/carrier/);
    }
  });

  it('refuses a later version instead of guessing', () => {
    const later = Buffer.from(BODY);
    later[5] = 2;
    expect(() => decodeCarrier(sealed(later))).toThrow(expect.objectContaining({ code: 'newer-version' }));
  });
});
