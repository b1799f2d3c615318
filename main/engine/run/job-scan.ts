// The scan that a request asks for, with its items described on the job's threads.
import { dirname, relative } from 'node:path';
import type { JobRequest } from '../../../shared/model/job';
import { isOrdinaryName } from '../../../shared/naming/fit-name';
import { choosesExtensions } from '../../../shared/naming/all-rules';
import { twoforkHome } from '../../platform/home';
import { outsideSidecarFolders } from '../../stores/sidecar-paths';
import type { Control } from '../control';
import { childPath, isWithin, realPath } from '../paths';
import type { Question } from '../plan/describe';
import { takesUpPlainFiles } from '../plan/option-effects';
import type { PlanCache } from '../plan/plan-cache';
import type { JobContext, Session } from '../plan/session';
import { blankFacts, type Facts, factsOfBareFile, type Item } from '../scan/item';
import type { Node } from '../scan/tree-node';
import { NOT_SURELY_PLAIN } from '../scan/plain-files';
import { type DescribingScan, FIRST_BATCH_ITEMS, NOTHING_MET } from '../scan/stream';
import type { Pool } from '../threads/pool';
import type { Job } from './job';

const QUESTIONS_PER_ORDER = 400;
/** With fewer items, reading them here is quicker than sending them to another thread. */
const FEW_QUESTIONS = 8;

interface Describing {
  pool: Pool;
  context: JobContext;
  control: Control;
  cache?: PlanCache;
}

export function factsOf(item: Item): Facts {
  return item.facts ?? blankFacts(item.location.name, item.error);
}

/** Sets each item's `facts`. `mayStay` tells the items whose output goes into the folder that they lie in. */
export async function describeItems(
  items: readonly Item[],
  mayStay: (item: Item) => boolean,
  { pool, context, cache }: Describing,
): Promise<void> {
  const unknown = items.filter((item) => {
    if (item.error || item.kind === 'link') item.facts = blankFacts(item.location.name, item.error);
    else item.facts = context.keepsPlan ? undefined : cache?.factsOf(item);
    return !item.facts;
  });
  const questionFor = (item: Item): Question => {
    const { location, damage, container, source } = item;
    if (container) return { location, damage };
    return mayStay(item) ? { location, folder: dirname(source) } : { location };
  };
  const orderFor = (chunk: Item[]) => ({
    type: 'describe' as const,
    context,
    questions: chunk.map(questionFor),
  });
  const onAnswer = (item: Item, facts: Facts): void => {
    item.facts = facts;
    if (context.keepsPlan) cache?.keepFacts(item, facts);
  };
  if (unknown.length >= FEW_QUESTIONS || pool.waitsForMany)
    await pool.ask<Item, 'describe'>(unknown, QUESTIONS_PER_ORDER, orderFor, onAnswer);
  else if (unknown.length > 0) {
    const answers = (await pool.local.run(orderFor(unknown))) as Facts[];
    answers.forEach((facts, at) => onAnswer(unknown[at] as Item, facts));
  }
}

/** Of one folder's files, those that are surely plain get `facts` if they `areCopied`, and otherwise `plainBytes`. */
export function markPlainFiles(
  files: readonly Node[],
  areCopied: boolean,
  { pool, context }: Describing,
): Promise<void> {
  const folder = dirname(files[0]?.source ?? '');
  return pool.ask<Node, 'findPlain'>(
    files,
    QUESTIONS_PER_ORDER,
    (chunk) => ({ type: 'findPlain', context, folder, names: chunk.map(({ name }) => name), areCopied }),
    (file, size) => {
      if (size === NOT_SURELY_PLAIN) return;
      if (areCopied) file.facts = factsOfBareFile(file.name, size);
      else file.plainBytes = size;
      file.content = 'other';
    },
  );
}

/** From this many items on, workers are worth starting, and they load while the scan goes on. */
const MANY_ITEMS = 200;
const LARGE_CONTAINER_BYTES = 32 * 1024 * 1024;
const SCAN_REPORT_STEP = { local: 500, slow: 50 };

/** Without a destination, the items are only looked at. */
type ScanRequest = Pick<JobRequest, 'paths' | 'options' | 'mirror'> &
  Partial<Pick<JobRequest, 'destination'>>;

/** Empty for a scan that only looks. */
type Writing = Partial<Pick<Session, 'stores' | 'steps'>>;

/** The destination and the home folder, as a walk of the sources would spell them. */
export function foldersToAvoid({ paths, destination }: ScanRequest): Set<string> {
  const avoided = new Set<string>();
  const folders = [twoforkHome(), ...(destination?.mode === 'folder' ? [destination.path] : [])].map(
    realPath,
  );
  for (const path of paths) {
    const real = realPath(path);
    for (const folder of folders.filter((each) => isWithin(each, real))) {
      // Converting a folder into itself puts the output under the folder's own name.
      avoided.add(
        childPath(path, folder === real ? relative(childPath(real, '..'), real) : relative(real, folder)),
      );
    }
  }
  return avoided;
}

/** Which items have their output in the folder that they lie in. */
function amongSources({ paths, destination, mirror }: ScanRequest): (item: Item) => boolean {
  if (!destination || destination.mode === 'replace') return () => destination !== undefined;
  const homes = new Set(
    paths.flatMap((path) => [dirname(path), dirname(outsideSidecarFolders(path)), ...(mirror ? [path] : [])]),
  );
  if (destination.mode === 'beside') return ({ source }) => homes.has(dirname(source));
  const output = realPath(destination.path);
  const isOntoItself = [...homes].some((folder) => realPath(folder) === output);
  return () => isOntoItself;
}

const copiesPlainFiles = ({ destination }: ScanRequest): boolean =>
  destination !== undefined && destination.mode !== 'replace';

/** Which plain files, by their names, the job need not read. Undefined when it may need any. */
function plainFilesToPass(
  request: ScanRequest,
  { stores, steps }: Writing,
): ((name: string) => boolean) | undefined {
  const { options } = request;
  if (takesUpPlainFiles(options) || stores?.archive || steps) return undefined;
  if (copiesPlainFiles(request))
    return choosesExtensions(options.sidecar, options.names) ? undefined : () => true;
  if (!stores?.files.escapes) return () => true;
  return options.names === 'auto' ? isOrdinaryName : undefined;
}

export function scanFor(
  request: ScanRequest,
  job: Pick<Job, 'pool' | 'context' | 'control' | 'cache'>,
  onProgress: (found: number) => void,
  writing: Writing = {},
): DescribingScan {
  const { options, destination, paths } = request;
  const mayStay = amongSources(request);
  const mayPass = plainFilesToPass(request, writing);
  let found = 0;
  let described = 0;
  const reportStep = SCAN_REPORT_STEP[job.pool.waitsForMany ? 'slow' : 'local'];
  return {
    encoding: options.encoding,
    unpack: options.unpack || options.open === true,
    open: options.open,
    opensNamed: writing.steps !== undefined,
    choices: options,
    destination: destination?.mode === 'folder' ? destination.path : destination && paths[0],
    copiesAll: copiesPlainFiles(request),
    asksAhead: job.pool.folderLimiter(),
    control: job.control,
    avoid: foldersToAvoid(request),
    spools: job.cache?.spools ?? [],
    opened: job.cache?.containers,
    onFound(count) {
      const step = Math.floor(found / reportStep);
      found += count;
      if (Math.floor(found / reportStep) > step) onProgress(found);
    },
    onListing(bytes) {
      if (bytes >= LARGE_CONTAINER_BYTES) job.pool.start();
    },
    async describe(items) {
      if ((described += items.length) >= MANY_ITEMS) job.pool.start();
      await describeItems(items, mayStay, job);
    },
    async findPlain(files, { items, macFiles } = NOTHING_MET) {
      // A small job keeps all its items, and so its results keep their order.
      if (!mayPass || items + files.length < FIRST_BATCH_ITEMS) return;
      // Where most files are Mac files, the short look for plain ones would only open them twice.
      if (macFiles * 2 > items) return;
      job.pool.start();
      await markPlainFiles(
        files.filter(({ name }) => mayPass(name)),
        copiesPlainFiles(request),
        job,
      );
    },
  };
}
