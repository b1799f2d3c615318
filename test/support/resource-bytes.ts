// Resource forks, icons and attribute values, built from the specifications without the decoders.
import { u16, u32 as words } from './apple-bytes';

export { u16 };
/** Takes one value, so that it can be passed to `map`. */
export const u32 = (value: number) => words(value);

export const latin = (text: string) => Buffer.from(text, 'latin1');
export const pascal = (text: string) => Buffer.concat([Buffer.from([text.length]), latin(text)]);

export interface ResourceSpec {
  type: string;
  id: number;
  data: Uint8Array;
  name?: string;
  flags?: number;
}

export function resourceFork(resources: ResourceSpec[]) {
  const types = [...new Set(resources.map(({ type }) => type))];
  const typeList = [u16(types.length - 1)];
  const references: Buffer[] = [];
  const data: Uint8Array[] = [];
  let names = Buffer.alloc(0);
  let dataLength = 0;
  for (const type of types) {
    const members = resources.filter((resource) => resource.type === type);
    typeList.push(latin(type), u16(members.length - 1), u16(2 + types.length * 8 + references.length * 12));
    for (const { id, name, flags = 0, data: bytes } of members) {
      const nameOffset = name === undefined ? 0xffff : names.length;
      references.push(Buffer.concat([u16(id), u16(nameOffset), u32((flags << 24) | dataLength), u32(0)]));
      if (name !== undefined) names = Buffer.concat([names, pascal(name)]);
      data.push(u32(bytes.length), bytes);
      dataLength += 4 + bytes.length;
    }
  }
  const lists = Buffer.concat([...typeList, ...references]);
  const mapLength = 28 + lists.length + names.length;
  const header = Buffer.concat([u32(256), u32(256 + dataLength), u32(dataLength), u32(mapLength)]);
  const map = [header, Buffer.alloc(8), u16(28), u16(28 + lists.length), lists, names];
  return Buffer.concat([header, Buffer.alloc(240), ...data, ...map]);
}

export const stringList = (...strings: string[]) =>
  Buffer.concat([u16(strings.length), ...strings.map(pascal)]);

export const version = (numbers: number[], short: string, long: string) =>
  Buffer.concat([Buffer.from(numbers), u16(0), pascal(short), pascal(long)]);

export function icns(members: Record<string, Uint8Array>) {
  const body = Object.entries(members).flatMap(([type, bytes]) => [
    latin(type),
    u32(bytes.length + 8),
    bytes,
  ]);
  return Buffer.concat([latin('icns'), u32(Buffer.concat(body).length + 8), ...body]);
}

/** A 32×32 family in one 8-bit colour, whose mask hides the top row. */
export const iconFamily = (id: number, colour: number): ResourceSpec[] => [
  { type: 'ICN#', id, data: Buffer.alloc(256, 0xff).fill(0, 128, 132) },
  { type: 'icl8', id, data: Buffer.alloc(1024, colour) },
];

/** Written by Python's plistlib. */
export const PLISTS = {
  /** `["Red\n6", "Übersetzung", "Work\n0"]` */
  tags: Buffer.from(
    '62706c6973743030a3010203555265640a366b00dc006200650072007300650074007a0075006e006756576f726b0a30080c12290000000000000101000000000000000400000000000000000000000000000030',
    'hex',
  ),
  /** `"Scanned in 1994 – keep"` */
  comment: Buffer.from(
    '62706c69737430306f1016005300630061006e006e0065006400200069006e00200031003900390034002020130020006b006500650070080000000000000101000000000000000100000000000000000000000000000037',
    'hex',
  ),
  /** `["https://example.org/a.sit", ""]` */
  whereFrom: Buffer.from(
    '62706c6973743030a201025f101968747470733a2f2f6578616d706c652e6f72672f612e73697450080b270000000000000101000000000000000300000000000000000000000000000028',
    'hex',
  ),
  /** A dictionary of data, a negative integer, a boolean, a real and a date. */
  mixed: Buffer.from(
    '62706c6973743030d50102030405060708090a5164516e526f6b5172547768656e42010213fffffffffffffffb09233ff80000000000003341c1deca92800000081315171a1c21242d2e370000000000000101000000000000000b00000000000000000000000000000040',
    'hex',
  ),
};

/** One resource of type $8012 with the id 7, whose 8 bytes lie at 192. */
export function iigsFork() {
  const fork = Buffer.alloc(200);
  const fields = { 4: 140, 146: 140, 154: 32, 164: 1, 172: 0x8012, 174: 7, 178: 192, 184: 8 };
  for (const [at, value] of Object.entries(fields)) fork.writeUInt16LE(value, Number(at));
  return fork;
}
