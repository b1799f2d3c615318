// The zip target: an item is converted to a `__MACOSX` tree in a spool, which is packed and read back.
import fs from 'node:fs';
import { join } from 'node:path';
import { TwoforkError } from '../../../shared/model/errors';
import type { JobRequest } from '../../../shared/model/job';
import { platform } from '../../platform/current';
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
import { stampOf } from '../commit/stamp';
import { Transaction, type Witness } from '../commit/transaction';
import { childPath } from '../paths';
import { planJob, type Planned } from '../plan/plan';
import type { Outcome, Task } from '../plan/task';
import { flatten, type Item, partsOf } from '../scan/item';
import type { Session } from '../session';
import { withSpool } from '../spool';
import { loadStores } from '../targets';
import { runPreparers } from '../write/chunk';
import { renameNotice } from '../write/draft';
import { refuseLinks } from '../write/existing';
import { linkTarget } from '../write/link';
import { type Leavings, type Prepared, witnesses } from '../write/prepare';
import { execute } from './execute';
import { FolderTimes } from './folder-times';
import type { Job } from './job';
import { isHollow, retire } from './retire';

type Ended = { item: Item; outcome: Outcome };

function* filesUnder(folder: string, prefix = ''): Generator<{ key: string; path: string; kind: string }> {
  for (const { name, kind } of listFolder(folder)) {
    const path = childPath(folder, name);
    yield { key: prefix + name, path, kind };
    if (kind === 'folder') yield* filesUnder(path, `${prefix}${name}/`);
  }
}

function matches(
  member: Member | undefined,
  { path, kind }: { path: string; kind: string },
  session: Session,
): boolean {
  if (member?.kind !== kind || member.damage?.length) return false;
  if (member.contentPath === undefined) return kind === 'folder';
  if (kind === 'link') return linkTarget(member.contentPath) === readLink(path);
  return withOpenFile(member.contentPath, (packed) =>
    withOpenFile(path, (original) =>
      sameContent(contentOf(packed), contentOf(original), session.control.checkpoint),
    ),
  );
}

function holdsTree(zip: string, tree: string, session: Session): Promise<boolean> {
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
      files.every((file) => isImplied(file) || matches(byKey.get(file.key), file, session))
    );
  });
}

async function prepareZip(
  task: Task,
  tree: string,
  needs: string[],
  session: Session,
  { temporaries }: Leavings,
): Promise<Prepared> {
  const { occupied = [], superseded = [], folder } = task;
  const pathOf = ({ name }: { name: string }): string => childPath(folder.path, name);
  const [best] = occupied;
  if (best) refuseLinks([pathOf(best)]);
  for (const path of [...occupied, task.choice].map(pathOf).filter((each) => statIfPresent(each)?.isFile())) {
    if (await holdsTree(path, tree, session).catch(() => false))
      return { outcome: { status: 'unchanged', outputs: [path] } };
  }
  const policy = task.onConflict ?? session.options.onConflict;
  if (best && policy === 'skip') {
    return {
      outcome: {
        status: 'skipped',
        outputs: [],
        notices: [{ code: 'note', message: `"${best.name}" is there already, with other content.` }],
      },
    };
  }
  const overwrites = best && policy === 'overwrite' && statIfPresent(pathOf(best))?.isFile();
  const path = pathOf(overwrites ? best : task.choice);

  const handle = createNew(session.temporaryPath(folder.path), 0o666);
  temporaries.push(handle.path);
  try {
    await (await CONTAINERS.zip.load()).packer?.pack(tree, handle.fd, session.control.checkpoint);
  } finally {
    close(handle);
  }
  if (!(await holdsTree(handle.path, tree, session))) {
    throw new TwoforkError('verify-failed', 'The zip read back differently from what went into it.');
  }
  const stamp = withOpenFile(handle.path, (file) =>
    stampOf(file.stats, contentOf(file), platform().readAttributes(file)),
  );
  const transaction = new Transaction(task.source, folder, session);
  transaction.entry.needs = needs;
  transaction.durable = task.final === true;
  for (const witness of witnesses([...new Set([...superseded, ...(overwrites ? [path] : [])])]))
    transaction.keep(witness, true);
  transaction.publish({ temporary: handle.path, path, stamp });
  return { outcome: { status: 'converted', outputs: [path] }, transaction };
}

async function convertToTree(item: Item, tree: string, job: Job): Promise<Ended[]> {
  const options = {
    ...job.request.options,
    to: 'double',
    sidecar: 'macosx',
    names: 'macos',
    header: '2',
  } as const;
  const request: JobRequest = {
    ...job.request,
    options,
    destination: { mode: 'folder', path: tree },
    supersede: undefined,
  };
  const ended: Ended[] = [];
  const context = { ...job.context, options, batch: undefined };
  const plan = planJob(
    [{ folder: tree, items: [item], mirrored: false }],
    request,
    await loadStores(options),
    job.factsOf,
  );
  await execute(plan, {
    ...job,
    request,
    context,
    record: undefined,
    folderTimes: new FolderTimes(),
    report: (some) => some.forEach((each) => ended.push(each)),
  });
  return ended;
}

/** The sources go only when the zip holds every one of them whole. */
function mayRetire(ended: Ended[], job: Job): boolean {
  return ended.every(({ item, outcome }) => {
    const { salvaged, notices = [] } = job.factsOf(item);
    const loses = outcome.notices?.some(({ code }) => code === 'loss') && !job.request.options.allowLoss;
    const isWhole = ['converted', 'copied'].includes(outcome.status) && !salvaged && !loses;
    return isWhole && !notices.some(({ code }) => code === 'conflict');
  });
}

async function retireSources(item: Item, sources: Witness[], job: Job): Promise<boolean> {
  const root = item.location.path ?? item.source;
  // The kept originals must not end up inside the folder that is about to go.
  const outside = { ...job, request: { ...job.request, paths: [join(root, '..')] } };
  const outcomes = await retire(
    sources.filter(({ stats }) => !stats.isDirectory()),
    outside,
  );
  if (item.kind === 'folder' && isHollow(root)) {
    job.folderTimes.restore();
    await retire(witnesses([root]), outside);
  }
  return outcomes.every(({ status }) => status === 'converted');
}

async function archive({ item, task }: Planned, spool: string, job: Job): Promise<Ended[]> {
  const tree = join(spool, 'tree');
  const parts = item.container ? [] : flatten([item]).flatMap(({ location }) => partsOf(location));
  const sources = task.replaces ? witnesses(parts) : [];
  const ended = await convertToTree(item, tree, job);
  const isPacked = ({ outcome }: Ended): boolean => !['failed', 'cancelled'].includes(outcome.status);

  let zip: Outcome = { status: 'planned', outputs: [childPath(task.folder.path, task.choice.name)] };
  if (!job.context.dryRun && ended.some(isPacked)) {
    fs.mkdirSync(tree, { recursive: true });
    const session = await job.pool.local.session(job.context);
    const needs = task.container
      ? [task.container]
      : ended.filter(isPacked).flatMap((each) => (each.item.container ? [] : partsOf(each.item.location)));
    const prepare = (leavings: Leavings): Promise<Prepared> =>
      prepareZip(task, tree, needs, session, leavings);
    const result = await runPreparers(
      [prepare],
      [task.folder.path],
      job.record?.nextSequence() ?? 0,
      session,
    );
    job.record?.add(result);
    zip = result.outcomes[0] ?? zip;
  }
  const notices = [
    ...(zip.notices ?? []),
    ...(zip.outputs[0]?.endsWith(task.choice.name) ? renameNotice(job.factsOf(item).name, task.choice) : []),
  ];
  if (task.replaces && !job.context.dryRun && zip.outputs.length > 0) {
    const retired = mayRetire(ended, job) && (await retireSources(item, sources, job));
    if (!retired)
      notices.push({
        code: 'note',
        message: 'Originals stay, because the zip does not hold all of them whole.',
      });
  }
  return ended.map((each) => {
    if (!isPacked(each)) return each;
    const own = [...(each.outcome.notices ?? []), ...(each.item === item ? notices : [])];
    return { item: each.item, outcome: { ...zip, notices: own, checksums: each.outcome.checksums } };
  });
}

export async function writeArchives(archives: Planned[], job: Job): Promise<void> {
  for (const planned of archives) job.report(await withSpool((spool) => archive(planned, spool, job)));
}
