// The glyphs of a Type 1 font, as SVG paths. Hints are passed over.
import { asciiText, joinBytes, viewOf } from '../../model/bytes';
import { Cursor, damaged } from '../cursor';

export interface Type1Font {
  unitsPerEm: number;
  /** In the font's own order. */
  names: string[];
  /** `path` has its y axis pointing up. Throws for a glyph whose program is broken. */
  outline(name: string): { advance: number; path: string };
}

const EEXEC_KEY = 55665;
const CHARSTRING_KEY = 4330;
const MAX_STEPS = 20_000;
const MAX_DEPTH = 10;
const ESCAPE = 12;
/** An operator that follows the escape byte has 100 added. */
const Op = {
  vmoveto: 4,
  rlineto: 5,
  hlineto: 6,
  vlineto: 7,
  rrcurveto: 8,
  closepath: 9,
  callsubr: 10,
  return: 11,
  hsbw: 13,
  endchar: 14,
  rmoveto: 21,
  hmoveto: 22,
  vhcurveto: 30,
  hvcurveto: 31,
  seac: 106,
  sbw: 107,
  div: 112,
  callothersubr: 116,
  pop: 117,
} as const;
const OtherSubr = { endFlex: 0, startFlex: 1 } as const;

function decrypt(cipher: Uint8Array, key: number, skipped: number): Uint8Array {
  if (skipped < 0) return cipher;
  let state = key;
  const plain = cipher.map((byte) => {
    const clear = byte ^ (state >> 8);
    state = ((byte + state) * 52845 + 22719) % 0x10000;
    return clear;
  });
  return plain.subarray(skipped);
}

function partsOfPfb(pfb: Uint8Array): { clear: string; secret: Uint8Array } {
  const parts: Record<number, Uint8Array[]> = { 1: [], 2: [] };
  for (const cursor = new Cursor(pfb); cursor.left >= 6;) {
    const header = viewOf(cursor.take(6));
    parts[header.getUint8(1)]?.push(cursor.take(header.getUint32(2, true)));
  }
  const [clear, cipher] = [1, 2].map((kind) => joinBytes(parts[kind] ?? [])) as [Uint8Array, Uint8Array];
  return { clear: asciiText(clear), secret: decrypt(cipher, EEXEC_KEY, 4) };
}

/** Subroutines by their number, and glyphs by `/` and their name. */
function programsIn(secret: Uint8Array): Map<string, Uint8Array> {
  const text = asciiText(secret);
  const skipped = Number(/\/lenIV\s+(-?\d+)/.exec(text)?.[1] ?? 4);
  const programs = new Map<string, Uint8Array>();
  const start = /(?:dup\s{1,8}(\d{1,5})|(\/[^\s/]{1,127}))\s{1,8}(\d{1,5})\s{1,8}(?:RD|-\|) /g;
  for (let found; (found = start.exec(text));) {
    const [, number, name = String(Number(number)), length] = found;
    const cipher = secret.subarray(start.lastIndex, (start.lastIndex += Number(length)));
    if (!programs.has(name)) programs.set(name, decrypt(cipher, CHARSTRING_KEY, skipped));
  }
  return programs;
}

function readNumber(first: number, cursor: Cursor): number {
  if (first <= 246) return first - 139;
  if (first === 255) return cursor.int32();
  const size = ((first - 247) % 4) * 256 + cursor.uint8() + 108;
  return first <= 250 ? size : -size;
}

class Pen {
  advance = 0;
  path = '';
  private x = 0;
  private y = 0;
  private steps = 0;
  private readonly stack: number[] = [];
  /** What the last call into PostScript left for `pop`. */
  private results: number[] = [];
  /** While a flex is open, moves only collect its points. */
  private flex: string[] | undefined;

  constructor(private readonly programs: ReadonlyMap<string, Uint8Array>) {}

  /** Returns true at the end of the glyph. */
  run(name: string, depth = 0): boolean {
    const program = this.programs.get(name);
    if (!program || depth > MAX_DEPTH) throw damaged('A glyph lacks a part of its outline.');
    for (const cursor = new Cursor(program); cursor.left > 0;) {
      if (++this.steps > MAX_STEPS) throw damaged('A glyph never ends.');
      const byte = cursor.uint8();
      const op = byte === ESCAPE ? 100 + cursor.uint8() : byte;
      if (byte >= 32) this.stack.push(readNumber(byte, cursor));
      else if (op === Op.return) return false;
      else if (op === Op.endchar) return true;
      else if (op === Op.seac) throw damaged('A glyph is made of two others.');
      else if (op === Op.callsubr) {
        if (this.run(String(this.stack.pop()), depth + 1)) return true;
      } else if (!this.calculate(op)) this.draw(op, this.stack.splice(0));
    }
    return false;
  }

  private calculate(op: number): boolean {
    const pop = (): number => this.stack.pop() ?? 0;
    if (op === Op.pop) this.stack.push(this.results.shift() ?? 0);
    else if (op === Op.div) {
      const divisor = pop();
      this.stack.push(divisor === 0 ? 0 : pop() / divisor);
    } else if (op === Op.callothersubr) {
      const [called, count] = [pop(), pop()];
      // A multiple master font blends its masters here. Its first values are those of the first master.
      this.results = this.stack.splice(Math.max(0, this.stack.length - count));
      if (called === OtherSubr.startFlex) this.flex = [];
      if (called !== OtherSubr.endFlex) return true;
      // The first of the seven points is only a reference.
      if (this.flex?.length === 7) this.path += `C${this.flex.slice(1).join(' ')}`;
      this.flex = undefined;
    } else return false;
    return true;
  }

  private point(dx: number, dy: number): string {
    return `${Math.round((this.x += dx))} ${Math.round((this.y += dy))}`;
  }

  private move(dx: number, dy: number): void {
    if (this.flex) this.flex.push(this.point(dx, dy));
    else this.path += `M${this.point(dx, dy)}`;
  }

  private curve(...[a, b, c, d, e, f]: [number, number, number, number, number, number]): void {
    this.path += `C${this.point(a, b)} ${this.point(c, d)} ${this.point(e, f)}`;
  }

  private draw(op: number, [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0]: number[]): void {
    if (op === Op.hsbw) [this.x, this.advance] = [a, b];
    else if (op === Op.sbw) [this.x, this.y, this.advance] = [a, b, c];
    else if (op === Op.rmoveto) this.move(a, b);
    else if (op === Op.hmoveto) this.move(a, 0);
    else if (op === Op.vmoveto) this.move(0, a);
    else if (op === Op.rlineto) this.path += `L${this.point(a, b)}`;
    else if (op === Op.hlineto) this.path += `L${this.point(a, 0)}`;
    else if (op === Op.vlineto) this.path += `L${this.point(0, a)}`;
    else if (op === Op.rrcurveto) this.curve(a, b, c, d, e, f);
    else if (op === Op.vhcurveto) this.curve(0, a, b, c, d, 0);
    else if (op === Op.hvcurveto) this.curve(a, 0, b, c, 0, d);
    else if (op === Op.closepath && this.path !== '') this.path += 'Z';
  }
}

export function decodeType1(pfb: Uint8Array): Type1Font {
  const { clear, secret } = partsOfPfb(pfb);
  const programs = programsIn(secret);
  const scale = Number(/\/FontMatrix\s*\[\s*([\d.e-]+)/.exec(clear)?.[1]);
  return {
    unitsPerEm: scale > 1e-5 && scale < 1 ? Math.round(1 / scale) : 1000,
    names: [...programs.keys()].flatMap((key) =>
      key.startsWith('/') && key !== '/.notdef' ? key.slice(1) : [],
    ),
    outline(name) {
      const pen = new Pen(programs);
      pen.run(`/${name}`);
      return { advance: pen.advance, path: pen.path };
    },
  };
}
