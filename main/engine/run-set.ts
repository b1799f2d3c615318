// Sets Finder info from start to end: the scan's items go to the job's threads in chunks.
import { dirname } from 'node:path';
import { groupBy } from '../../shared/model/group-by';
import type { JobEvent } from '../../shared/model/job';
import { noteTimes } from './commit/journal/folder-states';
import { Account } from './run/account';
import type { Job } from './run/job';
import { foldersToAvoid } from './run/job-scan';
import { type Item, partsOf } from './scan/item';
import { plainScan } from './scan/scan';
import { scanInBatches } from './scan/stream';
import type { SetItem } from './set/set-chunk';

/** So many items share the flushes of one commit. */
const ITEMS_AT_ONCE = 500;

/** The items of one sidecar that serves several files change together. Any other stands alone. */
const groupOf = ({ location, source }: SetItem): string =>
  location.attributeFiles?.find(({ sharedBy }) => sharedBy)?.path ?? source;

/** A header that is written again changes the time of the folder around it. */
const foldersOf = ({ kind, location }: SetItem): string[] =>
  partsOf(location).flatMap((path) =>
    kind === 'folder' && path === location.path ? [path, dirname(path)] : dirname(path),
  );

export async function runSet(job: Job, account: Account, onEvent: (event: JobEvent) => void): Promise<void> {
  const { request, context, control, pool, record } = job;
  const { edit = {}, options, paths } = request;
  const { journal } = await pool.local.session(context);
  const named = new Set(paths);
  const changesFolders = edit.label !== undefined || Object.keys(edit.flags ?? {}).length > 0;
  const isTaken = ({ source, kind, passing, error }: Item): boolean =>
    !passing &&
    (kind === 'file' || error !== undefined || (kind === 'folder' ? changesFolders : named.has(source)));

  const waiting: SetItem[] = [];
  const settle = async (): Promise<void> => {
    const items = waiting.splice(0);
    const groups = [...groupBy(items, groupOf).values()];
    const chunks = pool.inOrders(groups, ITEMS_AT_ONCE);
    const restoreTimes = journal && noteTimes(new Set(items.flatMap(foldersOf)), journal);
    await pool
      .run<SetItem[][], 'set'>(
        chunks,
        (chunk) => {
          control.checkpoint();
          return {
            type: 'set',
            context,
            work: { groups: chunk, edit, paths, sequence: record?.nextSequence() ?? 0 },
          };
        },
        (_, answer) => {
          record?.add(answer);
          account.report(answer.results);
        },
      )
      .finally(restoreTimes);
  };

  let found = 0;
  const scan = {
    ...plainScan(options.encoding, control),
    choices: options,
    keepsClosed: true,
    asksAhead: pool.folderLimiter(),
    avoid: foldersToAvoid(request),
    onFound: (count: number) => void (found += count),
    // Each item is read once, when its turn comes.
    describe: async () => {},
  };
  for await (const { folders, items } of scanInBatches(scan, request)) {
    onEvent({ type: 'scanning', found });
    for (const { source, parent, kind, location, error } of items.filter(isTaken))
      waiting.push({ source, parent, kind, location, error });
    for (const folder of folders) folder.children = [];
    if (waiting.length >= ITEMS_AT_ONCE) await settle();
  }
  await settle();
}
