// Writes one zip from a tree in a spool, and reads it back.
import fs from 'node:fs';
import { sameTime } from '../../../shared/model/dates';
import { TwoforkError } from '../../../shared/model/errors';
import {
  close,
  contentOf,
  createNew,
  listFolder,
  readLink,
  statIfPresent,
  withOpenFile,
} from '../../platform/files';
import { sameContent } from '../../stores/compare';
import { CONTAINERS } from '../../stores/containers';
import type { Member } from '../../stores/containers/container';
import { stampAt } from '../commit/stamp';
import { Transaction } from '../commit/transaction';
import { childPath } from '../paths';
import type { Task } from '../plan/task';
import type { Session } from '../session';
import { withSpool } from '../spool';
import { refuseLinks } from './existing';
import { linkTarget } from './link';
import type { Leavings, Prepared } from './prepared';
import { witnesses } from '../commit/witness';
import { placeLoneFile } from './lone-file';
import { timeOn } from '../volumes';

export function* filesUnder(
  folder: string,
  prefix = '',
): Generator<{ key: string; path: string; kind: string }> {
  for (const { name, kind } of listFolder(folder)) {
    const path = childPath(folder, name);
    yield { key: prefix + name, path, kind };
    if (kind === 'folder') yield* filesUnder(path, `${prefix}${name}/`);
  }
}

function matches(member: Member, { path, kind }: { path: string; kind: string }, session: Session): boolean {
  if (member.kind !== kind || member.damage?.length) return false;
  if (member.contentPath === undefined) return kind === 'folder';
  if (kind === 'link') return linkTarget(member.contentPath) === readLink(path);
  return withOpenFile(member.contentPath, (packed) =>
    withOpenFile(path, (original) =>
      sameContent(contentOf(packed), contentOf(original), session.control.checkpoint),
    ),
  );
}

function holdsTree(zip: string, tree: string, session: Session, withStatus = false): Promise<boolean> {
  return withSpool(async (spool) => {
    const reader = await CONTAINERS.zip.load();
    const members = await reader.unpack({
      path: zip,
      spool,
      encoding: 'auto',
      checkpoint: session.control.checkpoint,
    });
    const byKey = new Map(members.map((member) => [member.segments.join('/'), member]));
    const files = [...filesUnder(tree)];
    const countOf = (all: { kind: string }[]): number => all.filter(({ kind }) => kind !== 'folder').length;
    // A zip need not list a folder that has contents.
    const isImplied = ({ kind, path }: (typeof files)[number]): boolean =>
      kind === 'folder' && listFolder(path).length > 0;
    return (
      countOf(members) === countOf(files) &&
      files.every((file) => {
        const member = byKey.get(file.key);
        return (
          isImplied(file) ||
          (member && matches(member, file, session) && (!withStatus || hasStatus(member, file.path)))
        );
      })
    );
  });
}

/** No one may read the zip who could not read all that is in it. */
function modeFor(tree: string): number {
  let mode = 0o666;
  for (const { path } of filesUnder(tree)) {
    const own = statIfPresent(path)?.mode ?? 0;
    if ((own & 0o040) === 0) mode &= ~0o060;
    if ((own & 0o004) === 0) mode &= ~0o006;
  }
  return mode;
}

/** Whether the zip also has this file's mode and time, which a source that is about to go must not take along. */
function hasStatus({ contentPath }: Member, path: string): boolean {
  const [packed, original] = [contentPath, path].map((each) =>
    each === undefined ? undefined : statIfPresent(each),
  );
  if (!packed || !original?.isFile()) return true;
  return (packed.mode & 0o177) === (original.mode & 0o177) && sameTime(packed.mtimeMs, original.mtimeMs);
}

/** The transaction is there even for a zip that exists already, so that the caller can add to it. */
export async function prepareZip(
  task: Task,
  tree: string,
  session: Session,
  { temporaries }: Leavings,
): Promise<Prepared> {
  const { occupied = [], folder } = task;
  const paths = [...occupied, task.choice].map(({ name }) => childPath(folder.path, name));
  refuseLinks(paths.slice(0, 1));
  const transaction = new Transaction(task.source, folder, session);
  transaction.durable = task.final === true;
  for (const path of paths.filter((each) => statIfPresent(each)?.isFile())) {
    if (await holdsTree(path, tree, session, task.replaces).catch(() => false))
      return { outcome: { status: 'unchanged', outputs: [path] }, transaction };
  }
  const place = placeLoneFile(task, session);
  if ('status' in place) return { outcome: place };

  const handle = createNew(session.temporaryPath(folder.path), modeFor(tree));
  temporaries.push(handle.path);
  try {
    await (await CONTAINERS.zip.load()).packer?.pack(tree, handle.fd, session.control.checkpoint);
    fs.futimesSync(handle.fd, new Date(), new Date(timeOn(session.volumeAt(folder.path), Date.now())));
  } finally {
    close(handle);
  }
  if (!(await holdsTree(handle.path, tree, session))) {
    throw new TwoforkError('verify-failed', 'The zip read back differently from what went into it.');
  }
  const stamp = stampAt(handle.path);
  for (const witness of witnesses(place.displaced)) transaction.keep(witness, true);
  transaction.publish({ temporary: handle.path, path: place.path, stamp });
  return { outcome: { status: 'converted', outputs: [place.path], notices: place.notices }, transaction };
}
