import { ZipWriter as LiveWriter } from '../../stores/containers/zip/archive-writer';

/** @deprecated The one in zip/archive-writer.ts has `stream`. */
export class ZipWriter extends LiveWriter {
  add(...member: Parameters<LiveWriter['stream']>): void {
    Array.from(this.stream(...member));
  }
}
