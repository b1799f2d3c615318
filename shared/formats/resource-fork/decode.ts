import { type ByteRange, readHead } from '../../model/bytes';
import type { MacFile } from '../../model/mac-file';
import { decodeIigsFork, looksLikeIigsFork } from './iigs-map';
import { decodeMacFork, FORK_HEADER_LENGTH, looksLikeMacFork } from './mac-map';
import type { ResourceFork } from './resource';

/**
 * Reads the map, and of each resource only its length. Never throws on bad content: see `damage`.
 * Types that are not `wanted` cost no reading.
 */
export function decodeResourceFork(
  fork: ByteRange,
  wanted: (type: string) => boolean = () => true,
): ResourceFork {
  const head = readHead(fork, FORK_HEADER_LENGTH);
  if (looksLikeMacFork(head, fork.length)) return decodeMacFork(fork, head, wanted);
  if (looksLikeIigsFork(fork, head)) return decodeIigsFork(fork, head, wanted);
  return { format: fork.length === 0 ? 'none' : 'other', resources: [], damage: [] };
}

/** A file's own fork; or, where that lists nothing, its data if that is a fork, as in a `.dfont` or a bare `.rsrc`. */
export function forkOfFile({ resourceFork, dataFork }: Pick<MacFile, 'resourceFork' | 'dataFork'>): {
  fork: ResourceFork;
  isInData: boolean;
} {
  const own = decodeResourceFork(resourceFork);
  const inData =
    own.resources.length === 0 && own.damage.length === 0 ? decodeResourceFork(dataFork) : undefined;
  // Other data can start as a fork does, but does not go on to list a whole resource.
  return inData?.format === 'mac' && inData.resources.some(({ damaged }) => !damaged)
    ? { fork: inData, isInData: true }
    : { fork: own, isInData: false };
}
