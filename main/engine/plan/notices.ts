// What a plan says of an item, and what the writer adds when a volume has less room than it seemed.
import { basename } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import type { Notice } from '../../../shared/model/job';
import type { Draft } from '../write/draft';
import { describeOverflow } from '../write/temporary';

export function privilegedNotice(names: readonly string[] | undefined): Notice[] {
  if (!names?.length) return [];
  const message = `Left behind: ${names.join(', ')}. Such attributes belong to the system, and are not copied.`;
  return [{ code: 'note', message }];
}

/** `rest` are the attributes that found no room, and `outputs` end with the sidecars that took them. */
export function overflowNotice(
  { isCopy, layout }: Draft,
  rest: ReadonlyMap<string, ByteRange>,
  outputs: string[],
): Notice[] {
  if (rest.size === 0) return [];
  const what = describeOverflow(rest);
  if (isCopy)
    return [
      { code: 'loss', message: `Loses ${what}: the destination has no room for it in native attributes.` },
    ];
  const sidecar = basename(outputs[1 + layout.companions.length] ?? outputs.at(-1) ?? '');
  const message = `No room in native attributes for ${what}: kept in the sidecar "${sidecar}".`;
  if (!layout.hidesOverflow?.(rest)) return [{ code: 'fallback', message }];
  return [{ code: 'fallback', message: `${message} The server's clients will not see that.`, unseen: true }];
}

/** In place, what a server's clients will not see is lost to them. */
export function withUnseenAsLoss(notices: Notice[]): Notice[] {
  return notices.map((notice) => (notice.unseen ? { ...notice, code: 'loss' } : notice));
}
