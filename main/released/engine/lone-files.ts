// The first release's own paths for a link and for a zip of a finished tree.
import { readBytes } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { fileStates } from '../../engine/commit/file-state';
import { sourceStamps, stampAt } from '../../engine/commit/stamp';
import type { StagedFile } from '../../engine/commit/item-transaction';
import { Transaction } from './transaction';
import { childPath, filesUnder } from '../../engine/paths';
import { openLink, targetOfLink } from '../../engine/plan/links';
import { outputAt } from '../../engine/plan/output';
import type { Session } from '../../engine/plan/session';
import type { Outcome, Task } from '../../engine/plan/task';
import { listContainer, withOutputScan } from '../../engine/scan/list-container';
import { writeLink } from '../../engine/write/folder-sink';
import { close, createNew, readLink, statIfPresent } from '../../platform/files';
import { sameLinkTarget } from '../../platform/links';
import { sameContent } from '../../stores/compare';
import { packFolder } from '../containers/pack-folder';
import { withFile } from '../../stores/file-ref';
import { placeLoneFile } from './deciding';
import type { Leavings, Prepared } from './preparing';

const pathsOf = ({ folder, occupied = [], choice }: Task): string[] =>
  [...occupied, choice].map(({ name }) => childPath(folder.path, name));

function place(
  task: Task,
  session: Session,
  status: Outcome['status'],
  write: (path: string) => StagedFile,
): Prepared {
  const placed = placeLoneFile(task, session);
  if ('status' in placed) return { outcome: placed };
  const outcome = { status, outputs: [placed.path], notices: placed.notices };
  if (session.context.dryRun) return { outcome: { ...outcome, status: 'planned' } };
  const transaction = new Transaction(task.source, task.folder, session);
  transaction.durable = task.final === true;
  if (!task.replaces) transaction.entry.needs = sourceStamps([task.container ?? task.source]);
  for (const state of fileStates(placed.displaced)) transaction.keep(state, true);
  transaction.publish(write(placed.path));
  return { outcome, transaction };
}

/** @deprecated Use `runTask`. */
export function prepareLink(task: Task, session: Session, { temporaries }: Leavings): Prepared {
  const source = openLink(task.location);
  const same = pathsOf(task).find(
    (path) =>
      statIfPresent(path)?.isSymbolicLink() && sameLinkTarget(readLink(path), targetOfLink(source.file)),
  );
  if (same !== undefined) return { outcome: { status: 'unchanged', outputs: [same] } };
  const output = outputAt(task, source.file, task.choice, session);
  return place(task, session, 'copied', (path) =>
    writeLink({ task, source, session }, { ...output, path }, temporaries),
  );
}

function holdsTree(path: string, tree: string, { control }: Session): Promise<boolean> {
  return withOutputScan({ encoding: 'auto', control }, async (scan) => {
    const node = { name: '', kind: 'file' as const, source: path, path };
    const { listing, origin } = await listContainer(scan, { node, format: { id: 'zip' }, headers: [] });
    const members = listing.members.filter(({ kind }) => kind !== 'folder');
    const files = new Map(
      [...filesUnder(tree)].flatMap((each) => (each.kind === 'folder' ? [] : [[each.key, each]])),
    );
    return (
      members.length === files.size &&
      members.every(({ segments, ...member }) => {
        const file = files.get(segments.join('/'));
        return withFile({ path, member: { ...member, origin } }, 'small', ({ content }) =>
          file?.kind === 'link'
            ? Buffer.from(readBytes(content)).toString() === readLink(file.path)
            : file !== undefined && withFile(file, 'small', (own) => sameContent(own.content, content)),
        );
      })
    );
  }).catch(() => (control.checkpoint(), false));
}

/** @deprecated Use `writeArchives`. This one packs the files of a folder as they are. */
export async function prepareZip(
  task: Task,
  tree: string,
  session: Session,
  leavings: Leavings,
): Promise<Prepared> {
  for (const path of pathsOf(task)) {
    if (!statIfPresent(path)?.isFile() || !(await holdsTree(path, tree, session))) continue;
    const transaction = new Transaction(task.source, task.folder, session);
    return { outcome: { status: 'unchanged', outputs: [path] }, transaction };
  }
  const temporary = session.temporaryPath(task.folder.path);
  const prepared = place(task, session, 'converted', (path) => {
    const handle = createNew(temporary, 0o666);
    leavings.temporaries.push(temporary);
    try {
      packFolder(tree, handle.fd, session.control.checkpoint);
    } finally {
      close(handle);
    }
    return { temporary, path, stamp: stampAt(temporary) };
  });
  if (prepared.transaction && !(await holdsTree(temporary, tree, session)))
    throw new TwoforkError('verify-failed', 'The archive read back differently from what went into it.');
  return prepared;
}
