import { basename } from 'node:path';
import { type Damage, type ErrorCode, type Failure, TwoforkError } from '../../shared/model/errors';
import { errorCode } from '../platform/files';
import { SidecarError } from '../stores/sidecar-error';

const CONNECTION_LOST: [ErrorCode, string] = ['system', 'The connection to the disk or share was lost.'];

const SYSTEM_ERRORS: Record<string, [ErrorCode, string]> = {
  ENOENT: ['not-found', 'There is no such file or folder.'],
  ENOTDIR: ['not-found', 'A part of its path is not a folder.'],
  EACCES: ['no-permission', 'Permission was denied.'],
  EPERM: ['no-permission', 'The system does not permit it.'],
  EROFS: ['read-only', 'The disk is read-only.'],
  ENOSPC: ['disk-full', 'The disk is full.'],
  EDQUOT: ['disk-full', 'The disk quota is used up.'],
  EFBIG: ['too-large', 'It is too large for the destination disk.'],
  EEXIST: ['in-the-way', 'Another file took its name while it was being written.'],
  ELOOP: ['in-the-way', 'A symbolic link stands where a file should be.'],
  ENAMETOOLONG: ['unsupported', 'Its name or path is too long for the file system.'],
  ENOSYS: ['unsupported', 'The file system does not support it.'],
  ENOTSUP: ['unsupported', 'The file system does not support it.'],
  ENOTCONN: CONNECTION_LOST,
  ECONNABORTED: CONNECTION_LOST,
  ECONNRESET: CONNECTION_LOST,
  EHOSTDOWN: CONNECTION_LOST,
  EHOSTUNREACH: CONNECTION_LOST,
  ESTALE: ['system', 'The share no longer knows the file: it was removed, or the server has restarted.'],
  ETIMEDOUT: ['system', 'The disk or share did not answer in time.'],
  EIO: ['system', 'The disk reported an input/output error.'],
};

export function toFailure(error: unknown): Failure {
  if (error instanceof TwoforkError)
    return { code: error.code, message: error.message, advice: error.advice };
  if (error instanceof SidecarError)
    return failureWhile(`read its metadata in "${basename(error.path)}"`, error.cause);
  const [code, message] = SYSTEM_ERRORS[errorCode(error) ?? ''] ?? [
    'system',
    `${error instanceof Error ? error.message : String(error)}.`,
  ];
  return toFailure(new TwoforkError(code, message));
}

/** Adds where a system call failed, which its own message would give as a temporary name. */
export function failureWhile(action: string, error: unknown): Failure {
  const failure = toFailure(error);
  if (error instanceof TwoforkError || error instanceof SidecarError) return failure;
  return { ...failure, message: `Could not ${action}. ${failure.message}` };
}

export function asError({ code, message, advice }: Failure): TwoforkError {
  return new TwoforkError(code, message, advice);
}

const FAULTS_SHOWN = 3;

/** `entry 2 (resource fork) is cut short…`, with the file's name where it is not the item's own. */
export function describeDamage(damage: readonly (Damage & { file?: string })[]): string {
  const faults = damage
    .slice(0, FAULTS_SHOWN)
    .map(({ message, file }) => (file ? `in "${file}", ${message}` : message));
  if (damage.length > FAULTS_SHOWN) faults.push(`and ${damage.length - FAULTS_SHOWN} more faults`);
  return faults.join('; ').replace(/\.$/, '');
}

/** Runs `work`, and adds to its error what was being done. */
export function during<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw asError(failureWhile(action, error));
  }
}
