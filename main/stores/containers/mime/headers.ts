// Header values made from a file's name. Whatever the name holds, they are short lines of printable ASCII.

export const CRLF = '\r\n';

/** Needs no quoting or decoding, and has no spaces that a reader might trim or fold. */
const PLAIN_NAME = /^(?=.{1,60}$)(?!.*=\?)[!#-[\]-~]+( [!#-[\]-~]+)*$/;
/** Encoded, this many bytes keep a line under 78 characters. */
const PIECE_BYTES = 18;

/** The name's UTF-8 in pieces that split no character. */
function piecesOf(name: string): Buffer[] {
  const pieces = [''];
  for (const character of name) {
    const last = pieces.pop() ?? '';
    pieces.push(
      ...(Buffer.byteLength(last + character) > PIECE_BYTES ? [last, character] : [last + character]),
    );
  }
  return pieces.map((piece) => Buffer.from(piece));
}

function percentEncoded(bytes: Buffer): string {
  const escape = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return bytes.toString('latin1').replace(/[^\w.-]/g, escape);
}

/** `; key="name"` on a line of its own, or its RFC 2231 form. */
export function parameter(key: string, name: string): string {
  if (PLAIN_NAME.test(name)) return `;${CRLF} ${key}="${name}"`;
  const pieces = piecesOf(name).map(percentEncoded);
  const label = (index: number): string => (pieces.length === 1 ? `${key}*` : `${key}*${index}*`);
  return pieces
    .map((piece, index) => `;${CRLF} ${label(index)}=${index === 0 ? "utf-8''" : ''}${piece}`)
    .join('');
}

/** The name itself, or its RFC 2047 form. */
export function unstructured(name: string): string {
  if (PLAIN_NAME.test(name)) return name;
  return piecesOf(name)
    .map((piece) => `=?utf-8?B?${piece.toString('base64')}?=`)
    .join(`${CRLF} `);
}

/** The reverse of `unstructured`, for a value that has been unfolded. Other forms stay as they are. */
export function fromUnstructured(value: string): string {
  return value.replace(/=\?utf-8\?B\?([\w+/=]*)\?= ?/gi, (_, piece: string) =>
    Buffer.from(piece, 'base64').toString(),
  );
}

export function mailDate(time: number): string {
  return new Date(time).toUTCString().replace('GMT', '+0000');
}
