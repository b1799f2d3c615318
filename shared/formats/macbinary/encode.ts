import { type ByteRange, chunksOf, rangeOf } from '../../model/bytes';
import { encodeHeader, type MacBinaryFields, padded } from './header';

export type MacBinaryFacts = Omit<MacBinaryFields, `${string}Length`> & { comment: Uint8Array };

/** Each chunk is valid only until the next one is asked for. */
export function* encodeMacBinary(
  facts: MacBinaryFacts,
  dataFork: ByteRange,
  resourceFork: ByteRange,
): Generator<Uint8Array> {
  yield encodeHeader({
    ...facts,
    dataLength: dataFork.length,
    resourceLength: resourceFork.length,
    commentLength: facts.comment.length,
  });
  for (const part of [dataFork, resourceFork, rangeOf(facts.comment)]) {
    yield* chunksOf(part);
    yield new Uint8Array(padded(part.length) - part.length);
  }
}
