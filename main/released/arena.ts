import { READ_BUFFER_SKEW } from '../../shared/model/bytes';

const ARENA_BYTES = 4 * 1024 * 1024;

/** @deprecated Memory that is handed out again and again. Nothing reads into it now: it gained too little. */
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

declare module '../stores/parts' {
  interface PartOptions {
    /** @deprecated It is not used. */
    arena?: Arena;
  }
}
