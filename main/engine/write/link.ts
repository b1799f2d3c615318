// A symbolic link is copied as a link, and never followed.
import fs from 'node:fs';
import { TwoforkError } from '../../../shared/model/errors';
import { decodeRawName } from '../../../shared/model/text';
import { readLink, statIfPresent, systemPath, timeArgument } from '../../platform/files';
import { linkStamp, sourceStamps } from '../commit/stamp';
import { Transaction } from '../commit/transaction';
import { childPath } from '../paths';
import type { Task } from '../plan/task';
import type { Session } from '../session';
import { placeLoneFile } from './lone-file';
import type { Leavings, Prepared } from './prepared';
import { witnesses } from '../commit/witness';
import { wherePermitted } from './temporary';

const MAX_TARGET_BYTES = 4096;

/** In a container, a link's target is the content of its member. */
export function linkTarget(path: string): string {
  const stats = fs.lstatSync(systemPath(path));
  if (stats.isSymbolicLink()) return readLink(path);
  const bytes = stats.size <= MAX_TARGET_BYTES ? fs.readFileSync(systemPath(path)) : undefined;
  if (!bytes?.length || bytes.includes(0))
    throw new TwoforkError('damaged', 'It is a link without a valid target.');
  return decodeRawName(bytes);
}

export function prepareLink(task: Task, session: Session, { temporaries }: Leavings): Prepared {
  const { folder, occupied = [], location } = task;
  const source = location.path ?? '';
  const target = linkTarget(source);
  const pathOf = ({ name }: { name: string }): string => childPath(folder.path, name);
  const same = [...occupied, task.choice]
    .map(pathOf)
    .find((path) => statIfPresent(path)?.isSymbolicLink() && readLink(path) === target);
  if (same !== undefined) return { outcome: { status: 'unchanged', outputs: [same] } };

  const place = placeLoneFile(task, session);
  if ('status' in place) return { outcome: place };
  const { path, notices } = place;
  if (session.context.dryRun) return { outcome: { status: 'planned', outputs: [path], notices } };

  const temporary = session.temporaryPath(folder.path);
  const { atimeMs, mtimeMs, uid, gid } = fs.lstatSync(systemPath(source));
  if (!wherePermitted(() => fs.symlinkSync(systemPath(target), systemPath(temporary)))) {
    throw new TwoforkError(
      'unsupported',
      'It is a symbolic link, which cannot be made in the destination.',
      'Save to another disk, or into a zip.',
    );
  }
  temporaries.push(temporary);
  wherePermitted(() => fs.lchownSync(systemPath(temporary), uid, gid));
  wherePermitted(() => fs.lutimesSync(systemPath(temporary), timeArgument(atimeMs), timeArgument(mtimeMs)));
  if (readLink(temporary) !== target)
    throw new TwoforkError('verify-failed', 'The link read back with another target.');

  const transaction = new Transaction(task.source, folder, session);
  transaction.entry.needs = sourceStamps([task.container ?? source]);
  transaction.durable = task.final === true;
  for (const witness of witnesses(place.displaced)) transaction.keep(witness, true);
  transaction.publish({ temporary, path, stamp: linkStamp(target) });
  return { outcome: { status: 'copied', outputs: [path], notices }, transaction };
}
