// A Type 1 font and an AIFF file, built from their specifications without the decoders.
import { postResources } from './font-bytes';
import { long, words } from './media-bytes';
import { latin } from './resource-bytes';

function encrypt(plain: Buffer, key: number) {
  let state = key;
  return Buffer.from(
    [0, 0, 0, 0, ...plain].map((byte) => {
      const cipher = byte ^ (state >> 8);
      state = ((cipher + state) * 52845 + 22719) % 65536;
      return cipher;
    }),
  );
}

const OPERATORS: Record<string, number[]> = {
  rlineto: [5],
  hlineto: [6],
  vlineto: [7],
  closepath: [9],
  callsubr: [10],
  return: [11],
  hsbw: [13],
  endchar: [14],
  rmoveto: [21],
  hvcurveto: [31],
  div: [12, 12],
  callothersubr: [12, 16],
  pop: [12, 17],
  setcurrentpoint: [12, 33],
};

function number(value: number) {
  const size = Math.abs(value) - 108;
  if (size < 0) return [value + 139];
  return size < 1024 ? [(value > 0 ? 247 : 251) + (size >> 8), size & 0xff] : [255, ...long(value)];
}

export const charstring = (program: string) =>
  Buffer.from(program.split(' ').flatMap((word) => OPERATORS[word] ?? number(Number(word))));

/** A number names a subroutine, and anything else a glyph. */
export function type1Resources(programs: Record<string, Buffer>) {
  const entries = Object.entries(programs).flatMap(([name, program]) => {
    const head = /^\d+$/.test(name) ? `dup ${name}` : `/${name}`;
    return [latin(`${head} ${program.length + 4} RD `), encrypt(program, 4330), latin(' ND\n')];
  });
  const clear = latin('%!\r/FontName /Wedge def /FontMatrix [0.001 0 0 0.001 0 0] def currentfile eexec\r');
  return postResources(clear, encrypt(Buffer.concat(entries), 55665), latin('cleartomark'));
}

/** One channel of eight bits, at 22,050 samples a second. */
export function aiff(samples: number[]) {
  const common = words(latin('COMM'), long(18), 1, long(samples.length), 8, 0x400d, 0xac44, 0, 0, 0);
  const data = words(latin('SSND'), long(8 + samples.length), 0, 0, 0, 0, Buffer.from(samples));
  return words(latin('FORM'), long(4 + common.length + data.length), latin('AIFF'), common, data);
}
