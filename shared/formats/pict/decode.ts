// Plays a picture's opcodes. Inside Macintosh: Imaging With QuickDraw, appendix A, lists them.
import { uint16At } from '../../model/bytes';
import { decodeMacRoman } from '../../model/text';
import { Cursor, damaged, unsupported } from '../cursor';
import {
  isEmpty,
  type Point,
  readPoint,
  readPolygon,
  readRect,
  readRegion,
  type Region,
} from '../quickdraw/geometry';
import { readColour } from '../quickdraw/pixel-map';
import { readPattern } from '../quickdraw/small-images';
import { readBits, readColourPattern } from './bits';
import type { Picture, Shape } from './picture';
import { type Pattern, Port, VERBS } from './port';
import { readQuickTimeImage, skipUncompressedHeader } from './quicktime';

/** A file has this much before the picture, for its program's own use. A resource has nothing. */
export const FILE_HEADER_LENGTH = 512;
const FIRST_OPCODE = 10;
const LONG_COMMENT = 0xa1;
const END = 0xff;

/** 1 or 2; undefined when no picture starts here. */
export function pictureVersion(bytes: Uint8Array): 1 | 2 | undefined {
  // Some writers put opcodes that do nothing before the version.
  let at = FIRST_OPCODE;
  while (bytes[at] === 0 && at < FIRST_OPCODE + 8) at++;
  const version = uint16At(bytes, at);
  return version === 0x1101 ? 1 : version === 0x1102 ? 2 : undefined;
}

const plus = (point: Point, x: number, y: number): Point => ({ x: point.x + x, y: point.y + y });
const plainPattern = (cursor: Cursor): Pattern => ({ raster: readPattern(cursor), isColour: false });

/** The eight colours of the first QuickDraw, by their bits for cyan, magenta and yellow. */
const OLD_COLOURS = [0xffffff, 0xfcf305, 0xf20884, 0xdd0806, 0x02abea, 0x008011, 0x0000d4, 0x000000];
function readOldColour(cursor: Cursor): number {
  const bits = cursor.uint32();
  return OLD_COLOURS[bits & 0x20 ? 7 : (bits >> 6) & 7] as number;
}

/** QuickTime marks its "decompressor needed" message with a pen of this height; the width is its length. */
const MESSAGE_PEN = 0xae;

function setTextScale(port: Port, cursor: Cursor): void {
  const [over, under] = [readPoint(cursor), readPoint(cursor)];
  port.textScale = { x: over.x / (under.x || 1), y: over.y / (under.y || 1) };
}

function nameFont(port: Port, cursor: Cursor): void {
  const body = new Cursor(cursor.take(cursor.uint16()));
  port.fontNames.set(body.uint16(), decodeMacRoman(body.pascal()));
}

const EXTENDED_HEADER = -2;

function readHeader(port: Port, cursor: Cursor): void {
  const header = new Cursor(cursor.take(24));
  if (header.int16() !== EXTENDED_HEADER) return;
  header.skip(10);
  const area = readRect(header);
  if (!isEmpty(area)) port.area = area;
}

function drawShortLine(port: Port, cursor: Cursor, from: Point): void {
  port.line(from, plus(from, cursor.int8(), cursor.int8()));
}

const SIMPLE: Record<number, (port: Port, cursor: Cursor) => unknown> = {
  0x01: (port, cursor) => (port.clip = readRegion(cursor)),
  0x02: (port, cursor) => (port.backPattern = plainPattern(cursor)),
  0x03: (port, cursor) => (port.font = cursor.uint16()),
  0x04: (port, cursor) => (port.face = cursor.uint8()),
  0x05: (port, cursor) => (port.textMode = cursor.uint16()),
  0x07: (port, cursor) => (port.pen = readPoint(cursor)),
  0x08: (port, cursor) => (port.penMode = cursor.uint16()),
  0x09: (port, cursor) => (port.penPattern = plainPattern(cursor)),
  0x0a: (port, cursor) => (port.fillPattern = plainPattern(cursor)),
  0x0b: (port, cursor) => (port.corner = readPoint(cursor)),
  0x0c: (port, cursor) => (port.origin = plus(port.origin, cursor.int16(), cursor.int16())),
  0x0d: (port, cursor) => (port.size = cursor.uint16()),
  0x0e: (port, cursor) => (port.fore = readOldColour(cursor)),
  0x0f: (port, cursor) => (port.back = readOldColour(cursor)),
  0x10: setTextScale,
  0x12: (port, cursor) => (port.backPattern = readColourPattern(cursor)),
  0x13: (port, cursor) => (port.penPattern = readColourPattern(cursor)),
  0x14: (port, cursor) => (port.fillPattern = readColourPattern(cursor)),
  0x1a: (port, cursor) => (port.fore = readColour(cursor)),
  0x1b: (port, cursor) => (port.back = readColour(cursor)),
  0x1f: (port, cursor) => (port.weight = readColour(cursor)),
  0x20: (port, cursor) => port.line(readPoint(cursor), readPoint(cursor)),
  0x21: (port, cursor) => port.line(port.penAt, readPoint(cursor)),
  0x22: (port, cursor) => drawShortLine(port, cursor, readPoint(cursor)),
  0x23: (port, cursor) => drawShortLine(port, cursor, port.penAt),
  0x28: (port, cursor) => port.text(readPoint(cursor), cursor.pascal()),
  0x29: (port, cursor) => port.text(plus(port.textAt, cursor.uint8(), 0), cursor.pascal()),
  0x2a: (port, cursor) => port.text(plus(port.textAt, 0, cursor.uint8()), cursor.pascal()),
  0x2b: (port, cursor) => port.text(plus(port.textAt, cursor.uint8(), cursor.uint8()), cursor.pascal()),
  0x2c: nameFont,
  0x0c00: readHeader,
  0x8201: (_, cursor) => skipUncompressedHeader(cursor),
};

/** Opcodes that change only spacing or highlighting, and the short comment. */
const IGNORED_LENGTHS: Record<number, number> = {
  6: 4,
  0x11: 1,
  0x15: 2,
  0x16: 2,
  0x1d: 6,
  0xa0: 2,
};

/** Apple set aside ranges of opcodes, each with a rule for its length. */
function lengthOfIgnored(opcode: number, cursor: Cursor): number {
  if (opcode in IGNORED_LENGTHS) return IGNORED_LENGTHS[opcode] as number;
  if (opcode < 0x20 || (opcode >= 0xb0 && opcode < 0xd0) || opcode >> 8 === 0x80) return 0;
  if (opcode === LONG_COMMENT) cursor.skip(2);
  if (opcode < 0xb0) return cursor.uint16();
  return opcode < 0x100 || opcode > 0x8000 ? cursor.uint32() : (opcode >> 8) * 2;
}

const isBits = (opcode: number): boolean => opcode >> 1 === 0x48 || opcode >> 2 === 0x26;

/** Opcodes 30 to 8F. With bit 3 set, one uses the last rectangle, polygon or region again. */
function shapeReader(port: Port, cursor: Cursor): (opcode: number) => Shape {
  let rect = { top: 0, left: 0, bottom: 0, right: 0 };
  let points: Point[] = [];
  let region: Region = { bounds: rect, rows: [] };
  return (opcode) => {
    const [family, isNew] = [opcode >> 4, (opcode & 8) === 0];
    if (family === 8) return { kind: 'region', region: (region = isNew ? readRegion(cursor) : region) };
    if (family === 7) return { kind: 'polygon', points: (points = isNew ? readPolygon(cursor) : points) };
    if (isNew) rect = readRect(cursor);
    if (family === 6) return { kind: 'arc', rect, start: cursor.int16(), sweep: cursor.int16() };
    return family === 4
      ? { kind: 'roundRect', rect, corner: port.corner }
      : { kind: family === 3 ? 'rect' : 'oval', rect };
  };
}

function play(port: Port, cursor: Cursor, version: 1 | 2): void {
  const readShape = shapeReader(port, cursor);
  // What follows a QuickTime image is only for a Mac without QuickTime: a message, as text or as a bitmap.
  let messageAfter = -1;
  for (;;) {
    if (version === 2) cursor.skip(cursor.position & 1);
    const opcode = version === 2 ? cursor.uint16() : cursor.uint8();
    const isMessage = messageAfter === port.marks.length;
    if (opcode === END) return;
    if (opcode === 0x8200) {
      port.image(readQuickTimeImage(new Cursor(cursor.take(cursor.uint32()))), 0);
      messageAfter = port.marks.length;
    } else if (isMessage && opcode === 0x07 && uint16At(cursor.bytes, cursor.position) === MESSAGE_PEN) {
      cursor.skip(cursor.uint32() & 0xffff);
      messageAfter = -1;
    } else if (isBits(opcode)) {
      const { mark, mode } = readBits(cursor, opcode);
      if (!isMessage) port.image(mark, mode);
      messageAfter = -1;
    } else if (opcode >= 0x30 && opcode < 0x90) {
      const shape = readShape(opcode);
      const verb = VERBS[opcode & 7];
      if (verb) port.shape(verb, shape);
    } else if (opcode in SIMPLE) SIMPLE[opcode]?.(port, cursor);
    else cursor.skip(lengthOfIgnored(opcode, cursor));
  }
}

/** Throws a `TwoforkError` unless all of it can be drawn, and it draws something. */
export function decodePicture(bytes: Uint8Array): Picture {
  const version = pictureVersion(bytes);
  if (!version) throw damaged('It does not start as a PICT does.');
  const cursor = new Cursor(bytes, 2);
  const frame = readRect(cursor);
  if (isEmpty(frame)) throw damaged('Its frame is empty.');
  const port = new Port(frame);
  play(port, cursor, version);
  if (port.marks.length === 0) throw unsupported('It draws nothing that would show on a white page.');
  return { frame, area: port.area, marks: port.marks };
}
