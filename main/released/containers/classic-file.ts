import { EMPTY_RANGE } from '../../../shared/model/bytes';
import type { Damage } from '../../../shared/model/errors';
import type { ClassicMetadata } from '../../stores/containers/classic-metadata';
import type { Member } from './types';
import { decodedFrom } from '../../stores/containers/scratch';
import { type Spool, spoolListing } from './spool';
import { wrappedMember } from '../../stores/containers/wrapped-file';

/** @deprecated */
export interface ClassicFile {
  metadata: ClassicMetadata;
  dataFork: Iterable<Uint8Array>;
  resourceFork: Iterable<Uint8Array>;
  /** Looked at once the forks have been read. */
  damage: Damage[];
}

/** @deprecated Use `wrappedMember`. */
export function spoolSingle(spool: Spool, { metadata, dataFork, resourceFork, damage }: ClassicFile): Member {
  const [data = [], resource = []] = [dataFork, resourceFork].map((fork) =>
    decodedFrom(fork, spool).pieces(),
  );
  const member = { ...wrappedMember(spool, metadata, data, resource), damage };
  return spoolListing({ members: [member] }, EMPTY_RANGE, spool)[0] as Member;
}
