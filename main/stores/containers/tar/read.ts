import { totalLength } from '../../../../shared/model/bytes';
import type { Notice } from '../../../../shared/model/job';
import { withReadAhead } from '../buffers';
import { unlistedMembers } from '../failures';
import { checkExpansion } from '../limits';
import { withLinksContained } from '../links';
import type { ContainerSource, Extra, ListedMember, Listing } from '../listing';
import { type Gap, itemsOf } from './items';
import { TarMembers } from './members';

/** Some writers leave the closing blocks out. */
const UNCLOSED: Notice = {
  code: 'note',
  message: 'The tar has no closing blocks, so it may have been cut short.',
};

function failureAt({ offset, cause }: Gap, count: number): ListedMember {
  const fault =
    cause === 'damaged' ? `has a damaged header at byte ${offset}` : `is cut short at byte ${offset}`;
  const message = `The tar ${fault}, so members may be missing${count > 1 ? `, as at ${count - 1} more places` : ''}.`;
  return unlistedMembers(message);
}

export function list(source: ContainerSource): Listing {
  const tar = withReadAhead(source.content);
  const found = new TarMembers(tar, source);
  const extras = new Set<Extra>();
  const gaps: Gap[] = [];
  for (const item of itemsOf(tar, source.checkpoint, extras)) {
    if (!('cause' in item)) found.add(item);
    else if (item.cause === 'unclosed') found.notices.add(UNCLOSED);
    else {
      if (item.cause !== 'joined') gaps.push(item);
      found.addGap(item);
    }
  }
  const members = withLinksContained(found.members());
  // Holes and hard links take no room in the tar.
  checkExpansion(source, totalLength(members.flatMap((member) => member.content ?? [])) - tar.length);
  if (gaps[0]) members.push(failureAt(gaps[0], gaps.length));
  return { members, extras: [...extras], notices: [...found.notices] };
}
