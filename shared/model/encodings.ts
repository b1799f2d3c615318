// The encodings of stored names. NOTES.md says where the tables come from.
import { isAscii } from './bytes';
import TABLES from './encoding-tables.json' with { type: 'json' };
import type { Notice } from './job';
import type { NameEncoding } from './options';
import { decodeMacRoman, decodeStoredText, decodeStrictUtf8, encodeMacRoman, encodeRawName } from './text';

type TableEncoding = Exclude<NameEncoding, 'auto' | 'utf-8' | 'mac-roman'>;

/** Stands in a decoded name for a byte that has no meaning. */
const REPLACEMENT = '\ufffd';

const SCRIPTS: Record<number, NameEncoding> = {
  0: 'mac-roman',
  1: 'mac-japanese',
  2: 'mac-chinese-traditional',
  3: 'mac-korean',
  6: 'mac-greek',
  7: 'mac-cyrillic',
  21: 'mac-thai',
  25: 'mac-chinese-simplified',
  29: 'mac-central-european',
  35: 'mac-turkish',
  36: 'mac-croatian',
  37: 'mac-icelandic',
  38: 'mac-romanian',
  // Ukrainian, which Mac OS 9 merged into Cyrillic.
  152: 'mac-cyrillic',
};

/** By Apple's script code or text encoding number. Undefined for one that Twofork has no table for. */
export function encodingOfScript(script: number): NameEncoding | undefined {
  return SCRIPTS[script];
}

export function scriptOfEncoding(encoding: NameEncoding): number {
  return Number(Object.keys(SCRIPTS).find((script) => SCRIPTS[Number(script)] === encoding) ?? 0);
}

export const SCRIPT_AT = 24;

/** The encoding that a file's extended Finder info states for its name. The top bit marks the byte as a script. */
export function encodingInFinderInfo(finderInfo: Uint8Array | undefined): NameEncoding | undefined {
  const script = finderInfo?.[SCRIPT_AT] ?? 0;
  return script & 0x80 ? encodingOfScript(script & 0x7f) : undefined;
}

/** A code is one byte, or two as a big-endian number. */
class CodeTable {
  private readonly texts = new Map<number, string>();
  private readonly leadBytes = new Set<number>();
  private codes: Map<string, number> | undefined;

  constructor({ runs, variants }: Record<'runs' | 'variants', Record<string, string>>) {
    for (let code = 0; code < 0x80; code++) this.texts.set(code, String.fromCharCode(code));
    for (const [first, run] of Object.entries(runs))
      [...run].forEach((text, index) => this.texts.set(parseInt(first, 16) + index, text));
    for (const [code, text] of Object.entries(variants)) this.texts.set(parseInt(code, 16), text);
    for (const code of this.texts.keys()) if (code > 0xff) this.leadBytes.add(code >> 8);
  }

  decode(bytes: Uint8Array): string {
    let name = '';
    for (let at = 0; at < bytes.length; at++) {
      const [byte, next] = [bytes[at] as number, bytes[at + 1] ?? 0];
      const isLead = this.leadBytes.has(byte);
      const text = this.texts.get(isLead ? (byte << 8) | next : byte);
      // An unassigned pair is skipped whole, or its second byte would pair with the next character's first.
      if (isLead && (text !== undefined || next >= 0x80)) at++;
      name += text ?? REPLACEMENT;
    }
    return name;
  }

  encode(name: string): Uint8Array | undefined {
    // Reversed, so that a character's own code replaces those of its variants.
    this.codes ??= new Map([...this.texts].reverse().map(([code, text]) => [text, code]));
    const bytes: number[] = [];
    // Some marks, such as an enclosing square, have a code only together with their letter.
    for (const cluster of name.match(/.\p{M}*/gsu) ?? []) {
      for (const text of this.codes.has(cluster) ? [cluster] : cluster) {
        const code = this.codes.get(text);
        if (code === undefined) return undefined;
        bytes.push(...(code > 0xff ? [code >> 8, code & 0xff] : [code]));
      }
    }
    return Uint8Array.from(bytes);
  }
}

const tables: Partial<Record<TableEncoding, CodeTable>> = {};
const tableOf = (encoding: TableEncoding): CodeTable =>
  (tables[encoding] ??= new CodeTable(TABLES[encoding]));

/**
 * For a format that is older than UTF-8. `marked` is the encoding that the volume or file states for itself,
 * which counts under `auto`.
 */
export function decodeClassicName(
  bytes: Uint8Array,
  encoding: NameEncoding,
  marked: NameEncoding = 'mac-roman',
): string {
  const stated = encoding === 'auto' ? marked : encoding;
  if (stated === 'auto' || stated === 'mac-roman') return decodeMacRoman(bytes);
  if (stated === 'utf-8') return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  return tableOf(stated).decode(bytes);
}

/** For a format that both Mac OS X and the classic Mac OS wrote, such as AppleSingle. */
export function decodeName(bytes: Uint8Array, encoding: NameEncoding): string {
  if (encoding === 'auto' || encoding === 'utf-8') return decodeStoredText(bytes);
  const name = decodeClassicName(bytes, encoding);
  return (name.includes(REPLACEMENT) && decodeStrictUtf8(bytes)) || name;
}

/** Undefined unless a byte of the decoded name had no meaning. */
export function spoiltNameNotice(name: string): Notice | undefined {
  if (!name.includes(REPLACEMENT)) return undefined;
  const message = `Its stored name has a byte with no meaning in its encoding, so ${REPLACEMENT} stands in its place. Check --encoding.`;
  return { code: 'note', message };
}

/** Undefined when the encoding cannot spell the name, which must be composed (NFC). `auto` is UTF-8. */
export function encodeName(name: string, encoding: NameEncoding): Uint8Array | undefined {
  if (encoding === 'auto' || encoding === 'utf-8') return encodeRawName(name);
  return encoding === 'mac-roman' ? encodeMacRoman(name) : tableOf(encoding).encode(name);
}

/** Whether these stored bytes are this name in any encoding, as opposed to a stale name. */
export function spellsName(bytes: Uint8Array, name: string): boolean {
  const wanted = name.normalize();
  if (decodeStoredText(bytes).normalize() === wanted) return true;
  // Only Japanese departs from ASCII, with the yen sign for the backslash.
  if (isAscii(bytes) && !wanted.includes('¥')) return false;
  const others = ['mac-roman', 'utf-8', ...Object.keys(TABLES)] as NameEncoding[];
  return others.some((encoding) => decodeClassicName(bytes, encoding).normalize() === wanted);
}
