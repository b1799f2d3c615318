import { encodeRawName, hasRawBytes } from '../../shared/model/text';

export { type ForeignCalls, loadKoffi } from '../released/load-koffi';

/** In place of an open folder: a relative path starts at the working one. */
export const AT_FDCWD = -100;

/** koffi sends a string as UTF-8, and a buffer as it is. */
export function cString(text: string): string | Buffer {
  return hasRawBytes(text) ? Buffer.from([...encodeRawName(text), 0]) : text;
}
