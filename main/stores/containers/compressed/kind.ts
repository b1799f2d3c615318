// Lets a kind of container be compressed as a whole.
import { type ByteRange, rangeOf } from '../../../../shared/model/bytes';
import type { ContainerKind, ContainerReader, Recognised } from '../listing';
import { type Compression, compressionOf, expandedStart, expandFirst, nameInside, START } from './streams';

/** Several kinds look into one file, and a block of bzip2 is slow to expand. */
let latest: { content: WeakRef<ByteRange>; start: ByteRange } | undefined;

function startOf(content: ByteRange, compression: Compression): ByteRange {
  if (latest?.content.deref() !== content)
    latest = { content: new WeakRef(content), start: rangeOf(expandedStart(content, compression)) };
  return latest.start;
}

/** Judges the start of a longer stream, for a kind whose own `recognise` would look at the end. */
export type RecogniseStart = (start: ByteRange, name: string) => Recognised | undefined;

/** Only the start of a stream is expanded to be recognised. */
export function orCompressed(kind: ContainerKind, recogniseStart?: RecogniseStart): ContainerKind {
  const recognise: ContainerKind['recognise'] = (content, name, metadata, inPassing) => {
    // A DMG may start with a stream of its own.
    const bare = kind.recognise(content, name, metadata, inPassing);
    const compression = bare ? undefined : compressionOf(content);
    if (!compression) return bare;
    const start = startOf(content, compression);
    if (start.length === 0) return undefined;
    const judge = (start.length >= START && recogniseStart) || kind.recognise;
    const found = judge(start, nameInside(name));
    if (!found) return undefined;
    const instead = found.instead && (kind.load ? expandFirst(compression, found.instead) : found.instead);
    return { ...found, what: `${found.what} in ${compression}`, instead };
  };
  const load = async (): Promise<ContainerReader> => {
    const reader = (await kind.load?.()) as ContainerReader;
    return {
      async list(source) {
        const { content, name, metadata } = source;
        const compression = compressionOf(content);
        if (!compression || kind.recognise(content, name, metadata)) return reader.list(source);
        return (await import('./read')).listCompressed(source, compression, kind, reader);
      },
    };
  };
  return { ...kind, recognise, load: kind.load && load };
}
