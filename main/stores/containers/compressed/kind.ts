// Lets a kind of container be compressed as a whole.
import { type ByteRange, rangeOf } from '../../../../shared/model/bytes';
import type { ContainerKind, ContainerReader, Recognised } from '../listing';
import { compressionOf, expandedStart, nameInside } from './streams';

/** Several kinds look into one file, and a block of bzip2 is slow to expand. */
let latest: { content: WeakRef<ByteRange>; start: ByteRange } | undefined;

/**
 * `byName` recognises a form that only its end shows, since only the start of a stream is expanded to be
 * recognised.
 */
export function orCompressed(
  kind: ContainerKind,
  byName?: (name: string) => Recognised | undefined,
): ContainerKind {
  const recognise: ContainerKind['recognise'] = (content, name, metadata, inPassing) => {
    // A DMG may start with a stream of its own.
    const bare = kind.recognise(content, name, metadata, inPassing);
    const compression = bare ? undefined : compressionOf(content);
    if (!compression) return bare;
    if (latest?.content.deref() !== content)
      latest = { content: new WeakRef(content), start: rangeOf(expandedStart(content, compression)) };
    const inside = nameInside(name);
    const found = (latest.start.length > 0 && kind.recognise(latest.start, inside)) || byName?.(inside);
    return found && { ...found, what: `${found.what} in ${compression}` };
  };
  const load = async (): Promise<ContainerReader> => {
    const reader = (await kind.load?.()) as ContainerReader;
    return {
      async list(source) {
        const { content, name, metadata } = source;
        const compression = compressionOf(content);
        if (!compression || kind.recognise(content, name, metadata)) return reader.list(source);
        return (await import('./read')).listCompressed(source, compression, reader);
      },
    };
  };
  return { ...kind, recognise, load: kind.load && load };
}
