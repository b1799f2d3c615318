// The items whose Finder info cannot be set where they lie, and what to do instead.
import { basename } from 'node:path';
import { guessCodes } from '../../../shared/formats/file-types/identify';
import { TwoforkError } from '../../../shared/model/errors';
import type { Edited } from '../../../shared/model/finder-edit';
import { fourCharacterCode } from '../../../shared/model/finder-info';
import type { Notice } from '../../../shared/model/job';
import { statIfReachable } from '../../platform/files';
import { recogniseKind } from '../../stores/containers/closed';
import type { Stored } from '../../stores/read';
import { describeDamage } from '../failure';
import { nearestExisting } from '../paths';

function insideContainer(message: string): TwoforkError {
  const advice = 'Convert that into a folder first ("twofork convert" with --out), and set the files there.';
  return new TwoforkError('unsupported', message, advice);
}

/** For a path that could not be read. Other commands give a member its container's path, followed by its own. */
export function refuseMember(path: string): void {
  const container = nearestExisting(path);
  if (container !== path && statIfReachable(container)?.isFile())
    throw insideContainer(`It lies inside "${basename(container)}", which is not changed in place.`);
}

export function refuseIfNotWhole({ damage, unread, notices }: Stored): void {
  if (damage.length > 0) {
    const advice = 'Save what is readable first ("twofork convert" with --salvage).';
    throw new TwoforkError('damaged', `It is damaged: ${describeDamage(damage)}.`, advice);
  }
  const notice = unread && notices.find(({ code }) => code === 'unread');
  if (notice) throw new TwoforkError('unsupported', notice.message, 'It was left as it is.');
}

/**
 * A named wrapper or zip stands for its members, as in every command, unless the edit leaves it with the type that
 * suits the container itself. Any other container is a file like the rest.
 */
export function noticesOfNamedContainer({ file }: Stored, { finderInfo }: Edited): Notice[] {
  const kind = file.kind === 'file' ? recogniseKind(file.dataFork, file.name)?.kind : undefined;
  if (!kind) return [];
  const isOwnType = guessCodes(file.name, file.dataFork)?.fileType === fourCharacterCode(finderInfo, 0);
  if (kind.opensWith !== 'open' && !isOwnType)
    throw insideContainer('It is a container, and the files inside one are not changed in place.');
  return [
    {
      code: 'note',
      message: 'This sets the container itself. To set the files inside, convert it into a folder first.',
    },
  ];
}
