import type { Transform } from 'node:stream';

/** Drives a decoding stream one chunk at a time, so that nothing piles up and a chunk's memory can be reused. */
export class Feed {
  private readonly ended: Promise<void>;

  constructor(
    private readonly decoder: Transform,
    take: (output: Buffer) => void,
  ) {
    this.ended = new Promise((resolve, reject) => {
      decoder.on('end', resolve).on('error', reject);
      decoder.on('data', (output: Buffer) => {
        try {
          if (!decoder.destroyed) take(output);
        } catch (error) {
          decoder.destroy(error as Error);
        }
      });
    });
    // The failure is reported by the next call, and there may be none.
    this.ended.catch(() => {});
  }

  async write(chunk: Uint8Array): Promise<void> {
    await Promise.race([this.ended, new Promise((resolve) => this.decoder.write(chunk, resolve))]);
  }

  async end(): Promise<void> {
    this.decoder.end();
    await this.ended;
  }
}
