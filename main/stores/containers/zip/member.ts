import type { Damage } from '../../../../shared/model/errors';
import { CONTAINER_LIMITS } from '../limits';
import type { ListedMember } from '../listing';
import type { Piece } from '../pieces';
import { totalLength } from '../../../../shared/model/bytes';
import type { Described } from './describe';

/** `offset` is that of its local header. A link that is damaged is salvaged as a file. */
export function memberOf(
  described: Described,
  content: Piece[],
  offset: number,
  fault?: string,
): ListedMember {
  const isOverlong = described.kind === 'link' && totalLength(content) > CONTAINER_LIMITS.linkTargetBytes;
  const cause = fault ?? (isOverlong ? 'is a link whose target is too long to be a path' : undefined);
  const damage: Damage[] = cause ? [{ message: `the zip member ${cause}`, offset }] : [];
  // Spread into a literal, each member would get a hidden class of its own, which slows all that reads them.
  const { segments, kind, modifiedMs, mode } = described;
  return { segments, kind: cause ? 'file' : kind, modifiedMs, mode, content, damage };
}
