// An original that may leave nothing behind on its own disk is copied to the history's, and back by undo.
import fs from 'node:fs';
import { dirname } from 'node:path';
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { OWN_PREFIX } from '../../../shared/naming/own-names';
import { platform } from '../../platform/current';
import {
  lazyContent,
  linkIfPossible,
  removeIfPresent,
  statIfPresent,
  withNewFile,
  withOpenFile,
  writeRange,
} from '../../platform/files';
import { readTimes, writeTimes } from '../../platform/times';
import { sameContent } from '../../stores/compare';
import { childPath } from '../paths';
import { SET_ID_BITS, setOwnership, wherePermitted } from '../../platform/ownership';
import type { LoadSaved, SavedAttribute, Status, StepOf } from './journal/entry';

/** As short as can be: a long name takes several entries of a FAT folder, which a full card may not have. */
const RESTORING_NAME = `${OWN_PREFIX}0.tmp`;

export const restoringPath = ({ from }: StepOf<'keep'>): string => childPath(dirname(from), RESTORING_NAME);

export function readStatus(path: string, save: (name: string, value: ByteRange) => SavedAttribute): Status {
  const times = readTimes(path);
  return withOpenFile(path, (file) => {
    const { mode, uid, gid } = file.stats;
    const attributes = [...platform().readAttributes(file)].map(([name, value]) => save(name, value));
    return { mode, uid, gid, times, attributes };
  });
}

export function writeStatus(path: string, status: Status, loadSaved: LoadSaved): void {
  withOpenFile(path, (file) => {
    loadSaved(status.attributes, (values) =>
      values.forEach((value, name) => platform().writeAttribute(file, name, value)),
    );
    // No header is a program, and a history that was found must not make one that runs as its owner.
    const mode = file.stats.isFile() ? status.mode & ~SET_ID_BITS : status.mode;
    if (file.fd >= 0) setOwnership(file, { ...status, mode, atimeMs: 0 }, file.stats);
  });
  wherePermitted(() => writeTimes(path, status.times));
}

/** Gives a new file the attributes, owner, mode and times of the one whose place it is to take. */
export function copyStatus(from: string, to: string): void {
  const times = readTimes(from);
  withOpenFile(from, (source) =>
    withOpenFile(to, (target) => {
      platform().copyHostAttributes?.(source, target);
      platform()
        .readAttributes(source)
        .forEach((value, name) => platform().writeAttribute(target, name, value));
      setOwnership(target, source.stats, target.stats);
    }),
  );
  wherePermitted(() => writeTimes(to, times));
}

export function haveSameContent(first: string, second: string): boolean {
  if (!statIfPresent(first)?.isFile() || !statIfPresent(second)?.isFile()) return false;
  return withOpenFile(first, (one) =>
    withOpenFile(second, (other) => sameContent(lazyContent(one), lazyContent(other))),
  );
}

function copy(from: string, to: string, flushes: boolean): void {
  withNewFile(to, (target) => {
    withOpenFile(from, (source) => {
      writeRange(target.fd, lazyContent(source));
      platform().copyHostAttributes?.(source, target);
    });
    if (flushes) fs.fsyncSync(target.fd);
  });
  if (!haveSameContent(from, to)) throw new TwoforkError('verify-failed', 'Its copy read back differently.');
}

/** The caller flushes it. Returns whether it is a hard link, which takes no room and keeps all metadata. */
export function copyToHistory({ from, to }: StepOf<'keep'>): boolean {
  if (linkIfPossible(from, to)) return true;
  copy(from, to, false);
  return false;
}

/** A crash can leave a copy cut short, while the original is still in its place. */
export const hasWholeCopy = ({ to, bytes }: StepOf<'keep'>): boolean => statIfPresent(to)?.size === bytes;

/** A hard link still has the original's owner, mode and time, which a copy has not. */
function isHardLink({ to, modified }: StepOf<'keep'>, { mode, uid }: Status): boolean {
  const stats = statIfPresent(to);
  return stats?.mode === mode && stats.uid === uid && Math.floor(stats.mtimeMs) === modified;
}

/** The copy stays in the history, until the caller has flushed the original's disk. */
export function restoreFromCopy(step: StepOf<'keep'>, status: Status, loadSaved: LoadSaved): void {
  const { from, to } = step;
  if (statIfPresent(from) || !hasWholeCopy(step) || (isHardLink(step, status) && linkIfPossible(to, from)))
    return;
  const temporary = restoringPath(step);
  try {
    removeIfPresent(temporary);
    copy(to, temporary, true);
    writeStatus(temporary, status, loadSaved);
    platform().renameWithoutReplacing(temporary, from);
  } finally {
    removeIfPresent(temporary);
  }
}
