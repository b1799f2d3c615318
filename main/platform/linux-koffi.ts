import { encodeRawName, hasRawBytes } from '../../shared/model/text';

export { type ForeignCalls, loadKoffi } from '../released/load-koffi';

/** Given to a call in place of a folder's descriptor, it makes a relative path start at the working folder. */
export const AT_FDCWD = -100;

/** koffi sends a string as UTF-8, and a buffer as it is. */
export function cString(text: string): string | Buffer {
  return hasRawBytes(text) ? Buffer.from([...encodeRawName(text), 0]) : text;
}
