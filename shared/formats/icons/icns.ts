// An `icns` family: a tag and a total length, then members, each a type and a length that counts both.
import {
  asciiBytes,
  asciiText,
  type ByteRange,
  hasBytesAt,
  readBytes,
  readHead,
  sliceRange,
  viewOf,
} from '../../model/bytes';
import { decodeClassicIcon, oneBitAlpha } from './classic';
import type { FindMember, IconImage } from './icon-image';

const HEAD_LENGTH = 8;
const MAX_MEMBERS = 64;
const MAX_MEMBER_BYTES = 8 * 1024 * 1024;
/** The largest icon that macOS has. A PNG that claims more could take gigabytes to draw. */
const MAX_SIDE = 1024;
const ICNS = asciiBytes('icns');
const ARGB = asciiBytes('ARGB');
const PNG = asciiBytes('\x89PNG\r\n\x1a\n\0\0\0\rIHDR');

const RGB_MEMBERS = new Map([
  ['is32', { side: 16, mask: 's8mk', oneBitMask: 'ics#' }],
  ['il32', { side: 32, mask: 'l8mk', oneBitMask: 'ICN#' }],
  ['ih32', { side: 48, mask: 'h8mk', oneBitMask: 'ich#' }],
  ['it32', { side: 128, mask: 't8mk', oneBitMask: '' }],
  ['icp4', { side: 16, mask: 's8mk', oneBitMask: 'ics#' }],
  ['icp5', { side: 32, mask: 'l8mk', oneBitMask: 'ICN#' }],
]);
const ARGB_SIDES = new Map([
  ['ic04', 16],
  ['ic05', 32],
  ['icsb', 18],
]);

/** A byte below 128 is followed by that many plus one literals; any other repeats the next byte, less 125. */
function unpack(packed: Uint8Array, length: number): Uint8Array | undefined {
  const planes = new Uint8Array(length);
  for (let from = 0, to = 0; to < length;) {
    const control = packed[from++] ?? 0;
    const literal = control < 0x80;
    const count = literal ? control + 1 : control - 125;
    const next = from + (literal ? count : 1);
    if (next > packed.length || to + count > length) return undefined;
    if (literal) planes.set(packed.subarray(from, next), to);
    else planes.fill(packed[from] ?? 0, to, to + count);
    from = next;
    to += count;
  }
  return planes;
}

function fromPlanes(type: string, side: number, rgb: Uint8Array, alpha: Uint8Array | undefined): IconImage {
  const pixels = side * side;
  const bytes = new Uint8Array(pixels * 4);
  for (let index = 0; index < pixels; index++) {
    for (let plane = 0; plane < 3; plane++) bytes[index * 4 + plane] = rgb[plane * pixels + index] ?? 0;
    bytes[index * 4 + 3] = alpha?.[index] ?? 0xff;
  }
  return { type, width: side, height: side, depth: 32, encoding: 'rgba', bytes };
}

function decodeRgb(type: string, stored: Uint8Array, find: FindMember): IconImage | undefined {
  const shape = RGB_MEMBERS.get(type);
  if (!shape) return undefined;
  const pixels = shape.side ** 2;
  // At exactly four bytes a pixel the member is not packed: each pixel is a spare byte, red, green, blue.
  const rgb =
    stored.length === pixels * 4
      ? new Uint8Array(pixels * 3).map(
          (_, at) => stored[(at % pixels) * 4 + 1 + Math.floor(at / pixels)] ?? 0,
        )
      : unpack(stored.subarray(type === 'it32' ? 4 : 0), pixels * 3);
  const mask = find(shape.mask);
  const alpha = mask?.length === pixels ? mask : oneBitAlpha(find(shape.oneBitMask), pixels);
  return rgb && fromPlanes(type, shape.side, rgb, alpha);
}

function decodePng(type: string, bytes: Uint8Array): IconImage | undefined {
  if (bytes.length < PNG.length + 8) return undefined;
  const width = viewOf(bytes).getUint32(PNG.length);
  const height = viewOf(bytes).getUint32(PNG.length + 4);
  if (Math.min(width, height) === 0 || Math.max(width, height) > MAX_SIDE) return undefined;
  // A copy, so that sending it to another thread does not take the whole fork along.
  return { type, width, height, depth: 32, encoding: 'png', bytes: Uint8Array.from(bytes) };
}

function decodeMember(type: string, find: FindMember): IconImage | undefined {
  const stored = find(type);
  if (!stored) return undefined;
  if (hasBytesAt(stored, 0, PNG)) return decodePng(type, stored);
  const side = ARGB_SIDES.get(type);
  if (side && hasBytesAt(stored, 0, ARGB)) {
    const planes = unpack(stored.subarray(ARGB.length), side * side * 4);
    return planes && fromPlanes(type, side, planes.subarray(side * side), planes);
  }
  return decodeRgb(type, stored, find) ?? decodeClassicIcon(type, find);
}

function listMembers(family: ByteRange): Map<string, ByteRange> {
  const members = new Map<string, ByteRange>();
  if (!hasBytesAt(readHead(family, ICNS.length), 0, ICNS)) return members;
  let position = HEAD_LENGTH;
  for (let count = 0; count < MAX_MEMBERS && position + HEAD_LENGTH <= family.length; count++) {
    const head = readBytes(family, position, HEAD_LENGTH);
    const length = viewOf(head).getUint32(4);
    if (length < HEAD_LENGTH || position + length > family.length) break;
    if (length <= MAX_MEMBER_BYTES) {
      members.set(
        asciiText(head.subarray(0, 4)),
        sliceRange(family, position + HEAD_LENGTH, length - HEAD_LENGTH),
      );
    }
    position += length;
  }
  return members;
}

/** The members that can be drawn. JPEG 2000 members and broken ones are left out. */
export function decodeIcns(family: ByteRange): IconImage[] {
  const members = listMembers(family);
  const find: FindMember = (type) => {
    const member = members.get(type);
    return member && readBytes(member);
  };
  return [...members.keys()].flatMap((type) => decodeMember(type, find) ?? []);
}
