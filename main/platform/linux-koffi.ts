import koffi from 'koffi';
import { encodeRawName, hasRawBytes } from '../../shared/model/text';

/** In place of an open folder: a relative path starts at the working one. */
export const AT_FDCWD = -100;

export type ForeignCalls = Pick<typeof koffi, 'load' | 'errno'>;

/**
 * koffi's loader takes eight times as long as the binary that it finds, and a quarter of a short run.
 * So the usual binary is tried first, and the loader is left for musl and other layouts of node_modules.
 */
export function loadKoffi(): ForeignCalls {
  const { arch } = process;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an addon cannot be imported
    const binary = require(`@koromix/koffi-linux-${arch}/linux_${arch}/koffi.node`);
    if (binary.version.startsWith('3.')) return binary;
  } catch {
    // The loader looks further, and says what is wrong.
  }
  return koffi;
}

/** koffi sends a string as UTF-8, and a buffer as it is. */
export function cString(text: string): string | Buffer {
  return hasRawBytes(text) ? Buffer.from([...encodeRawName(text), 0]) : text;
}
