// The table of general compressors, for whole files, for members of archives and for the chunks of disk images.
import { Gunzip, Inflate } from 'minizlib';
import type { ByteRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { errorCode } from '../../../platform/files';
import { expandBzip2 } from './bzip2';
import { expandXz } from './xz';
import { expandWith, OUTPUT_OPTIONS } from './zlib';

/** Throws at damage, or at an early end. `write` may not keep the bytes that it is given. */
export type Expand = (packed: ByteRange, write: (bytes: Uint8Array) => void) => void;

export const STREAM_CODECS = {
  gzip: (packed, write) => expandWith(new Gunzip(OUTPUT_OPTIONS), packed, write),
  zlib: (packed, write) => expandWith(new Inflate(OUTPUT_OPTIONS), packed, write),
  bzip2: expandBzip2,
  xz: expandXz,
} satisfies Record<string, Expand>;

/** Whether a codec threw this over its input. Limits, a cancel and the system's own errors have codes of their own. */
export function isCodecFault(error: unknown): boolean {
  return !(error instanceof TwoforkError) && (errorCode(error)?.startsWith('Z_') ?? true);
}
