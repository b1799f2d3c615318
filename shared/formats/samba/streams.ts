// Named streams as vfs_streams_xattr keeps them: one native attribute each, with one byte added.
import { type ByteRange, joinBytes, rangeOf, readBytes } from '../../model/bytes';
import type { Damage } from '../../model/errors';

const STREAM = /^DosStream\.(.+?)(?::\$DATA)?$/s;

export function isStreamAttribute(name: string): boolean {
  return /^DosStream(?:Ext)?\./.test(name);
}

export function attributeForStream(stream: string): string {
  return `DosStream.${stream}:$DATA`;
}

export function encodeStream(content: Uint8Array): Uint8Array {
  return joinBytes([content, Uint8Array.of(0)]);
}

/** Takes the streams out of `attributes`. The last byte counts further attributes that continue a stream. */
export function takeStreams(attributes: Map<string, ByteRange>): {
  streams: Map<string, ByteRange>;
  damage: Damage[];
} {
  const streams = new Map<string, ByteRange>();
  const damage: Damage[] = [];
  for (const [name, value] of attributes) {
    const stream = STREAM.exec(name)?.[1];
    if (stream === undefined || streams.has(stream)) continue;
    attributes.delete(name);
    const anchor = readBytes(value);
    const parts = [anchor.subarray(0, -1)];
    const count = anchor.at(-1) ?? 0;
    for (let number = 1; number <= count; number++) {
      const extentName = name.replace('.', `Ext.${number}.`);
      const extent = attributes.get(extentName);
      if (!extent) {
        damage.push({ message: `the stream ${stream} lacks part ${number + 1} of ${count + 1}` });
        break;
      }
      attributes.delete(extentName);
      parts.push(readBytes(extent));
    }
    streams.set(stream, rangeOf(joinBytes(parts)));
  }
  return { streams, damage };
}
