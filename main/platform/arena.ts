import { READ_BUFFER_SKEW } from '../../shared/model/bytes';

const ARENA_BYTES = 4 * 1024 * 1024;

/**
 * Memory that is handed out again for each rank of items. A new buffer for every small file makes the garbage
 * collector cost more than the reading.
 */
export class Arena {
  private memory?: ArrayBuffer;
  private used = READ_BUFFER_SKEW;

  /** Not cleared, and valid until the next `reset`. */
  take(length: number): Uint8Array {
    if (this.used + length > ARENA_BYTES) return new Uint8Array(length);
    const bytes = new Uint8Array((this.memory ??= new ArrayBuffer(ARENA_BYTES)), this.used, length);
    this.used += ((length + 7) >>> 3) << 3;
    return bytes;
  }

  reset(): void {
    this.used = READ_BUFFER_SKEW;
  }
}
