// Builds NuFX and Binary II archives. test/interop/nufx.test.ts has NuLib2 read what comes of it.
import { execFileSync } from 'node:child_process';
import { deflateSync } from 'node:zlib';
import { crc16 } from '../../shared/formats/macbinary/crc16';
import { bytesOf } from './containers';

type Content = string | Uint8Array;

/** Little-endian numbers, each with its width. */
function numbers(...fields: [value: number, width: number][]) {
  const bytesOfNumber = ([value, width]: [number, number]) =>
    Array.from({ length: width }, (_, index) => Math.floor(value / 256 ** index) & 0xff);
  return Buffer.from(fields.flatMap(bytesOfNumber));
}
const word = (value: number) => numbers([value, 2]);
const padded = (bytes: Uint8Array, unit: number) =>
  Buffer.concat([bytes], Math.ceil(bytes.length / unit) * unit);

class Bits {
  readonly bytes: number[] = [];
  private count = 0;

  put(value: number, width: number) {
    for (let bit = 0; bit < width; bit++, this.count++)
      this.bytes[this.count >> 3] =
        (this.bytes[this.count >> 3] ?? 0) | (((value >> bit) & 1) << (this.count & 7));
  }
}

function runsOf(bytes: Uint8Array, longest: number) {
  const runs: [byte: number, count: number][] = [];
  for (const byte of bytes) {
    const last = runs.at(-1);
    if (last?.[0] === byte && last[1] < longest) last[1]++;
    else runs.push([byte, 1]);
  }
  return runs;
}

/** Its table is cleared when it is full, which only LZW/2 lives to see. */
class LzwEncoder {
  private strings = new Map<number, number>();
  private free = 0x101;
  private previous: number | undefined;

  encode(bytes: Uint8Array) {
    const bits = new Bits();
    const put = (code: number) => bits.put(code, Math.min(12, 32 - Math.clz32(this.free + 1)));
    for (let at = 0; at < bytes.length;) {
      if (this.free >= 0xffd) {
        put(0x100);
        Object.assign(this, new LzwEncoder());
      }
      let code = bytes[at++]!;
      if (this.previous !== undefined) this.strings.set(this.previous * 256 + code, this.free);
      while (at < bytes.length && this.strings.has(code * 256 + bytes[at]!))
        code = this.strings.get(code * 256 + bytes[at++]!)!;
      put(code);
      if (this.previous !== undefined) this.free++;
      this.previous = code;
    }
    return Buffer.from(bits.bytes);
  }
}

function lzwOf(bytes: Uint8Array, form: 1 | 2) {
  const whole = padded(bytes, 4096);
  const parts: Uint8Array[] = [...(form === 1 ? [word(crc16(whole))] : []), Buffer.of(254, 0xdb)];
  let encoder = new LzwEncoder();
  for (let at = 0; at < whole.length; at += 4096) {
    const chunk = whole.subarray(at, at + 4096);
    const shortened = runsOf(chunk, 256).flatMap(([byte, count]) =>
      count > 3 || byte === 0xdb ? [0xdb, byte, count - 1] : Array(count).fill(byte),
    );
    const runs = shortened.length < 4096 ? Buffer.from(shortened) : chunk;
    const codes = encoder.encode(runs);
    const helps = codes.length < runs.length;
    if (form === 1) parts.push(word(runs.length), Buffer.of(+helps));
    else parts.push(helps ? numbers([0x8000 + runs.length, 2], [codes.length + 4, 2]) : word(runs.length));
    parts.push(helps ? codes : runs);
    if (form === 1 || !helps) encoder = new LzwEncoder();
  }
  return Buffer.concat([...parts, Buffer.of(0)]);
}

/** Its tree is balanced, which is valid, though it saves nothing. */
function squeezed(bytes: Uint8Array) {
  const values = runsOf(bytes, 255).flatMap(([byte, count]): number[] => {
    if (byte === 0x90) return Array(count).fill([0x90, 0]).flat();
    return count > 2 ? [byte, 0x90, count] : Array(count).fill(byte);
  });
  const children: number[] = [];
  const codes = new Map<number, number[]>();
  const grow = (leaves: number[], code: number[]): number => {
    if (leaves.length === 1) return (codes.set(leaves[0]!, code), ~leaves[0]!);
    const at = children.push(0, 0) - 2;
    const half = leaves.length >> 1;
    children[at] = grow(leaves.slice(0, half), [...code, 0]);
    children[at + 1] = grow(leaves.slice(half), [...code, 1]);
    return at / 2;
  };
  grow([...new Set([0, ...values, 256])], []);
  const bits = new Bits();
  for (const value of [...values, 256]) for (const bit of codes.get(value)!) bits.put(bit, 1);
  return Buffer.concat([
    word(children.length / 2),
    ...children.map((child) => word(child & 0xffff)),
    Buffer.from(bits.bytes),
  ]);
}

export function squeezedFile(content: Content, name = 'OLD') {
  const sum = bytesOf(content).reduce((total, byte) => total + byte, 0);
  return Buffer.concat([word(0xff76), word(sum), bytesOf(`${name}\0`), squeezed(bytesOf(content))]);
}

/** Unix's compress, with a code of 9 bits for each byte. That holds for up to 255 of them. */
function compressed(bytes: Uint8Array) {
  const bits = new Bits();
  for (const byte of bytes) bits.put(byte, 9);
  return Buffer.from([0x1f, 0x9d, 0x90, ...bits.bytes]);
}

const METHODS = {
  stored: [0, (bytes: Buffer) => bytes],
  squeeze: [1, squeezed],
  lzw1: [2, (bytes: Buffer) => lzwOf(bytes, 1)],
  lzw2: [3, (bytes: Buffer) => lzwOf(bytes, 2)],
  compress: [5, compressed],
  zlib: [6, deflateSync],
  bzip2: [7, (input: Buffer) => execFileSync('bzip2', ['-c'], { input })],
  unknown: [99, (bytes: Buffer) => bytes],
} as const;

export const CREATED = Date.UTC(1989, 1, 3, 4, 5);
export const CHANGED = Date.UTC(2003, 10, 30, 23, 59);

export interface ArchivedFile {
  name: string;
  data?: Content;
  type?: number;
  aux?: number;
  access?: number;
}

export interface NufxFile extends ArchivedFile {
  fork?: Content;
  disk?: Content;
  comment?: string;
  options?: Content;
  method?: keyof typeof METHODS;
  version?: number;
  /** Further threads, each with its class and kind. */
  others?: [number, number, Content][];
}

function recordOf(file: NufxFile) {
  const { name, data, fork, disk, comment, method = 'lzw2', version = 3, others = [] } = file;
  const threads = [
    [3, 0, version > 0 ? name : undefined],
    [0, 1, comment],
    [2, 0, data],
    [2, 1, disk],
    [2, 2, fork],
    ...others,
  ].flatMap(([group, kind, content]: any[]) => {
    if (content === undefined) return [];
    const bytes = bytesOf(content);
    const [number, pack] = group === 2 ? METHODS[method] : [0, () => padded(bytes, 32)];
    const packed = pack(bytes);
    const crc = group === 2 && version === 3 ? crc16(bytes, 0xffff) : 0;
    const length = content === disk ? 0 : bytes.length;
    return {
      packed,
      header: numbers([group, 2], [number, 2], [kind, 2], [crc, 2], [length, 4], [packed.length, 4]),
    };
  });
  const options = bytesOf(file.options ?? '');
  const oldName = bytesOf(version > 0 ? '' : name);
  const [aux, storage] = disk
    ? [file.aux ?? disk.length / 512, 2]
    : [file.aux ?? 0, fork === undefined ? 1 : 5];
  const fields = Buffer.concat([
    numbers([60 + options.length, 2], [version, 2], [threads.length, 4], [1, 2], [0x3a, 2]),
    numbers([file.access ?? 0xe3, 4], [file.type ?? 4, 4], [aux, 4], [storage, 2]),
    // ProDOS 8 writes 2003 as 3.
    Buffer.of(0, 5, 4, 89, 2, 1, 0, 0, 0, 59, 23, 3, 29, 10, 0, 0, ...Array(8).fill(0)),
    word(options.length),
    options,
    word(oldName.length),
    oldName,
    ...threads.map(({ header }) => header),
  ]);
  return Buffer.concat([
    bytesOf('N\xf5F\xd8'),
    word(crc16(fields)),
    fields,
    ...threads.map(({ packed }) => packed),
  ]);
}

export function nufx(...files: NufxFile[]) {
  const records = Buffer.concat(files.map(recordOf));
  const fields = numbers([files.length, 4], [0, 16], [2, 10], [48 + records.length, 10]);
  return Buffer.concat([bytesOf('N\xf5F\xe9l\xe5'), word(crc16(fields)), fields, records]);
}

export const selfExtracting = (archive: Buffer) =>
  Buffer.concat([Buffer.alloc(12_005, 0xea).fill(Buffer.of(0xa2, 0x2e, 0), 0, 3), archive, Buffer.of(0)]);

/** A file without data is a folder. */
export function binaryII(...files: (ArchivedFile & { flags?: number })[]) {
  const entries = files.map(
    ({ name, data, type = data === undefined ? 15 : 4, aux = 0, access = 0xe3, flags = 0 }, index) => {
      const dates = numbers(
        [(3 << 9) + (11 << 5) + 30, 2],
        [59, 1],
        [23, 1],
        [(89 << 9) + (2 << 5) + 3, 2],
        [5, 1],
        [4, 1],
      );
      const start = Buffer.concat([
        bytesOf('\nGL'),
        numbers([access, 1], [type, 1], [aux, 2], [data === undefined ? 13 : 1, 1], [1, 2]),
        dates,
        numbers([2, 2], [data?.length ?? 512, 3], [name.length, 1]),
        bytesOf(name),
      ]);
      const header = Buffer.concat([start], 128).fill(Buffer.of(flags, 1, files.length - index - 1), 125);
      return padded(Buffer.concat([header, bytesOf(data ?? '')]), 128);
    },
  );
  return Buffer.concat(entries);
}
