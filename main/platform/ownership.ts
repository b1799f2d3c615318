import fs from 'node:fs';
import { errorCode } from './files';
import type { Handle } from './platform';

export type Ownership = Pick<fs.Stats, 'mode' | 'uid' | 'gid' | 'atimeMs'>;

export const SET_ID_BITS = 0o6000;
const NOT_KEPT_HERE = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EINVAL', 'EACCES'];

/** Returns false where the volume or the user's rights do not allow it. */
export function wherePermitted(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (NOT_KEPT_HERE.includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}

/** Returns whether the file may differ from `current` now. Set-id bits go only with the owner that they were meant for. */
export function setOwnership({ fd }: Handle, wanted: Ownership, current: Ownership): boolean {
  const { uid, gid } = wanted;
  let mode = wanted.mode & 0o7777;
  const needsOwner = current.uid !== uid || current.gid !== gid;
  if (needsOwner && !wherePermitted(() => fs.fchownSync(fd, uid, gid))) {
    wherePermitted(() => fs.fchownSync(fd, current.uid, gid));
    mode &= ~SET_ID_BITS;
  }
  const needsMode = (current.mode & 0o7777) !== mode;
  if (needsMode) wherePermitted(() => fs.fchmodSync(fd, mode));
  return needsOwner || needsMode;
}
