// Builds and parses AppleSingle and AppleDouble bytes with none of the product's code, as a second opinion.

export type Entries = Record<number, string | Uint8Array> | [number, string | Uint8Array][];

export const hex = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');

export function u32(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, at) => bytes.writeUInt32BE(value >>> 0, 4 * at));
  return bytes;
}

export const u16 = (value: number) => u32(value).subarray(2);

export interface Dialect {
  version?: 1 | 2 | 'draft';
  home?: string;
}

function build(magic: number, entries: Entries, { version = 2, home = '' }: Dialect): Buffer {
  const pairs = Array.isArray(entries) ? entries : Object.entries(entries);
  const list = pairs.map(([id, content]) => ({ id: Number(id), content: Buffer.from(content) }));
  const isDraft = version === 'draft';
  const label = home ? Buffer.from(home.padEnd(isDraft ? 4 : 16), 'latin1') : Buffer.alloc(16);
  let offset = isDraft ? 12 + 10 * list.length : 26 + 12 * list.length;
  const table = list.map(({ id, content }) =>
    Buffer.concat([
      isDraft ? u16(id) : u32(id),
      u32((offset += content.length) - content.length, content.length),
    ]),
  );
  const head = [u32(magic), isDraft ? u16(1) : u32(version << 16), label, u16(list.length)];
  return Buffer.concat([...head, ...table, ...list.map(({ content }) => content)]);
}

export const appleSingle = (entries: Entries, dialect: Dialect = {}) => build(0x00051600, entries, dialect);
export const appleDouble = (entries: Entries, dialect: Dialect = {}) => build(0x00051607, entries, dialect);

export function finderInfo(codes = 'TEXTttxt', flags = 0): Buffer {
  return Buffer.concat([Buffer.from(codes, 'latin1'), u16(flags), Buffer.alloc(22)]);
}

/** The AFP_AfpInfo stream. `prodos` is its six bytes of ProDOS type, in hex. */
export function afpInfo(info: Uint8Array, prodos = '000000000000'): Buffer {
  return Buffer.concat([hex('41465000 00000100 00000000 00000080'), info, hex(prodos), Buffer.alloc(6)]);
}

/** Entry 8, from ISO dates; the missing ones are unknown. */
export function dates(...times: string[]): Buffer {
  return u32(
    ...[0, 1, 2, 3].map((at) => (times[at] ? Date.parse(times[at]) / 1000 - 946684800 : 0x80000000)),
  );
}

/** A `._` file as copyfile writes it. */
export function dotUnderscore(
  info: Uint8Array,
  attributes: Record<string, string | Uint8Array> = {},
  fork: string | Uint8Array = '',
): Buffer {
  const list = Object.entries(attributes).map(([name, value]) => ({
    name: Buffer.from(`${name}\0`),
    value: Buffer.from(value),
  }));
  const size = (name: Buffer) => (11 + name.length + 3) & ~3;
  const start = list.reduce((end, { name }) => end + size(name), 120);
  let end = start;
  const records = list.map(({ name, value }) => {
    const offset = value.length > 0 ? (end += value.length) - value.length : 0;
    return Buffer.concat([u32(offset, value.length), u16(0), Buffer.of(name.length), name], size(name));
  });
  const head = [Buffer.from('\0\0ATTR'), u32(0, end, start, end - start, 0, 0, 0, list.length)];
  const entry = Buffer.concat([info, ...head, ...records, ...list.map(({ value }) => value)]);
  return appleDouble(
    [
      [9, entry],
      [2, fork],
    ],
    { home: 'Mac OS X' },
  );
}

/** Entry 9 comes back as its first 32 bytes when it has an attribute block. */
export function parse(bytes: Buffer) {
  const isDraft = bytes.readUInt16BE(6) !== 0;
  const [start, size] = isDraft ? [12, 10] : [26, 12];
  const table = Array.from({ length: bytes.readUInt16BE(start - 2) }, (_, index) => {
    const at = start + size * index;
    return {
      id: bytes.readUIntBE(at, size - 8),
      offset: bytes.readUInt32BE(at + size - 8),
      length: bytes.readUInt32BE(at + size - 4),
    };
  });
  const entries: Record<number, Buffer> = {};
  const attributes: Record<string, Buffer> = {};
  for (const { id, offset, length } of table) {
    entries[id] = bytes.subarray(offset, offset + length);
    if (id !== 9 || entries[9]!.toString('latin1', 34, 38) !== 'ATTR') continue;
    entries[9] = entries[9]!.subarray(0, 32);
    for (
      let left = bytes.readUInt16BE(offset + 68), at = offset + 70;
      left > 0;
      left--, at += (14 + bytes[at + 10]!) & ~3
    ) {
      const from = bytes.readUInt32BE(at);
      attributes[bytes.toString('utf8', at + 11, at + 10 + bytes[at + 10]!)] = bytes.subarray(
        from,
        from + bytes.readUInt32BE(at + 4),
      );
    }
  }
  return { table, ids: table.map(({ id }) => id), entries, attributes };
}
