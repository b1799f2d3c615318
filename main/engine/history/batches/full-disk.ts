import { errorCode } from '../../../platform/files';

/** For bookkeeping that must not stop undo or clear, which are how a person frees room. Returns whether it was done. */
export function unlessFull(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (errorCode(error) === 'ENOSPC' || errorCode(error) === 'EDQUOT') return false;
    throw error;
  }
}
