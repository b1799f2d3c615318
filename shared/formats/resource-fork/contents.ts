import { type ByteRange, readHead, viewOf } from '../../model/bytes';

export type ResourceContent =
  | { kind: 'text'; text: string; truncated: boolean }
  | { kind: 'strings'; strings: string[]; truncated: boolean }
  | { kind: 'version'; version: string; region: number; short: string; long: string };

type DecodeText = (bytes: Uint8Array) => string;

/** Longer text is shown up to here. TextEdit itself stopped at 32 KB. */
export const MAX_TEXT_BYTES = 64 * 1024;
const STAGES: Record<number, string> = { 0x20: 'd', 0x40: 'a', 0x60: 'b', 0x80: 'f' };
const FINAL_STAGE = 0x80;

/** Classic Mac text ends its lines with a carriage return. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Up to `count` length-prefixed strings, as far as they are whole. */
function pascalStrings(bytes: Uint8Array, start: number, count: number, decode: DecodeText): string[] {
  const strings: string[] = [];
  for (let position = start; strings.length < count;) {
    const end = position + 1 + (bytes[position] ?? 0);
    if (end > bytes.length) break;
    strings.push(withLineFeeds(decode(bytes.subarray(position + 1, end))));
    position = end;
  }
  return strings;
}

function decodeUtf16(bytes: Uint8Array): string {
  const littleEndian = bytes[0] === 0xff && bytes[1] === 0xfe;
  const view = viewOf(bytes);
  let text = '';
  for (let position = 0; position + 2 <= bytes.length; position += 2) {
    text += String.fromCharCode(view.getUint16(position, littleEndian));
  }
  return text.replace(/^\ufeff/, '').replace(/\p{Surrogate}/gu, '\ufffd');
}

function decodeVersion(bytes: Uint8Array, decode: DecodeText): ResourceContent | undefined {
  const [short, long = ''] = pascalStrings(bytes, 6, 2, decode);
  if (short === undefined) return undefined;
  // The first two bytes are binary-coded decimal.
  const [major = 0, minor = 0, stage = 0, release = 0] = bytes;
  const fix = minor & 0xf ? `.${minor & 0xf}` : '';
  const letter = stage === FINAL_STAGE && release === 0 ? undefined : STAGES[stage];
  const version = `${major.toString(16)}.${minor >> 4}${fix}${letter ? `${letter}${release}` : ''}`;
  return { kind: 'version', version, region: viewOf(bytes).getInt16(4), short, long };
}

type Decoder = (bytes: Uint8Array, decode: DecodeText, truncated: boolean) => ResourceContent | undefined;

const plainText: Decoder = (bytes, decode, truncated) => ({
  kind: 'text',
  text: withLineFeeds(decode(bytes)),
  truncated,
});
const utf8 = new TextDecoder();

const DECODERS = new Map<string, Decoder>([
  ['TEXT', plainText],
  ['url ', plainText],
  ['utf8', (bytes, _, truncated) => plainText(bytes, (text) => utf8.decode(text), truncated)],
  ['utxt', (bytes, _, truncated) => plainText(bytes, decodeUtf16, truncated)],
  ['vers', decodeVersion],
  [
    'STR ',
    (bytes, decode) => {
      const [text] = pascalStrings(bytes, 0, 1, decode);
      return text === undefined ? undefined : { kind: 'text', text, truncated: false };
    },
  ],
  [
    'STR#',
    (bytes, decode) => {
      if (bytes.length < 2) return undefined;
      const count = viewOf(bytes).getUint16(0);
      const strings = pascalStrings(bytes, 2, count, decode);
      return { kind: 'strings', strings, truncated: strings.length < count };
    },
  ],
]);

export function holdsText(type: string): boolean {
  return DECODERS.has(type);
}

/** Undefined for a type that holds no text, and for bytes that do not fit their type. */
export function decodeResourceContent(
  type: string,
  data: ByteRange,
  decodeText: DecodeText,
): ResourceContent | undefined {
  return DECODERS.get(type)?.(readHead(data, MAX_TEXT_BYTES), decodeText, data.length > MAX_TEXT_BYTES);
}
