import type { Stats } from 'node:fs';
import { basename } from 'node:path';
import { hasBytesAt, readHead } from '../../shared/model/bytes';
import type { ItemResult } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import type { ConvertOptions } from '../../shared/model/options';
import type { WatchSpec } from '../../shared/watch/rule';
import type { WaitReason } from '../../shared/watch/status';
import { lazyContent, statIfReachable, withOpenFile } from '../platform/files';
import { derived, formatOf, formats } from '../stores/formats';
import { headerMatches, isInSidecarFolder, mayBeSidecar } from '../stores/sidecar-paths';
import type { Arrival } from './arrivals';
import type { Timing } from './timing';

const LONGEST_WRITER_PAUSE_MS = 15_000;

/** One file of an item. `arrival` is missing when it has not changed since it was last converted. */
export interface Part {
  path: string;
  stats: Stats;
  arrival: Arrival | undefined;
}

export interface Hold {
  until: number;
  reason: WaitReason;
}

export interface Circumstances {
  spec: WatchSpec;
  timing: Timing;
  now: number;
  settleTime: number;
  lastChange: number;
  isBeingWritten(path: string): boolean;
}

/** A header on disk whose data file may still arrive. None can arrive for an orphan inside a container. */
export function isLoneHeader({ source, inputs, notices }: ItemResult): boolean {
  return notices.some(({ code }) => code === 'orphan') && inputs.includes(source);
}

/** A sidecar that holds too little to make a file passes for a plain file until its data file comes. */
function isLoneSidecar({ source, from }: ItemResult, { folder }: WatchSpec): boolean {
  return from === 'plain' && isInSidecarFolder(source.slice(folder.length));
}

/** In these layouts a file can have several sidecars, and none tells whether others are still to come. */
function mayLackSidecars({ from }: ItemResult): boolean {
  const { sidecars, headers = [] } = formatOf(from) ?? {};
  return sidecars !== undefined || (headers.length > 1 && headers.every(({ folder }) => folder));
}

function isDamaged({ error, notices }: ItemResult): boolean {
  return error?.code === 'damaged' || notices.some(({ code }) => code === 'salvaged');
}

const longestMagic = derived((all) => Math.max(...all.map(({ file }) => file?.magic?.length ?? 0)));

/** An empty header is unfinished, whereas other kinds of sidecar can be complete and empty. */
function isEmptyHeader({ path, stats }: Part): boolean {
  return stats.size === 0 && headerMatches(basename(path)).length > 0;
}

/** Too short to show its magic number, so the engine would take it for a plain file. */
function isStub({ path, stats }: Part, { unpack, open }: ConvertOptions): boolean {
  if (!stats.isFile() || stats.size >= longestMagic()) return false;
  const kinds = formats().flatMap(({ file, container }) =>
    file?.magic && (!container || unpack || open) ? file : [],
  );
  if (stats.size === 0)
    return mayBeSidecar(path) || kinds.some(({ extension }) => path.toLowerCase().endsWith(extension));
  const magics = kinds.flatMap(({ magic }) => (magic && stats.size < magic.length ? [magic] : []));
  if (magics.length === 0) return false;
  try {
    const start = withOpenFile(path, (file) => readHead(lazyContent(file), stats.size));
    return magics.some((magic) => hasBytesAt(magic, 0, start));
  } catch {
    return false;
  }
}

/** Firefox holds the name with an empty file, and aria2 writes under the final name beside a control file. */
function isBeingDownloaded({ path, stats }: Part): boolean {
  return Boolean(statIfReachable(`${path}.aria2`) ?? (stats.size === 0 && statIfReachable(`${path}.part`)));
}

/** A copy that keeps times sets them last, so a file dated well before its last change is whole. */
function mayResume({ stats }: Part): boolean {
  return stats.isFile() && stats.ctimeMs - stats.mtimeMs < 2000;
}

/**
 * An output in another folder is updated if its source grows. In place there is no second chance: the
 * writer's file would be gone.
 */
function takesUnprovenData(item: ItemResult): boolean {
  if (item.status !== 'planned') return false;
  const [from, to] = [item.from, item.to].map((id) => formatOf(id)?.file);
  // The plan finds out when such a file is cut short.
  if (from?.declaresLength) return false;
  const keepsDataFile = !from && !to;
  return !keepsDataFile || item.outputs[0] !== item.source;
}

/** For a file that the rule does not follow. A date in the future tells nothing. */
function timeToSettle(path: string, { timing, isBeingWritten }: Circumstances): number {
  const stats = statIfReachable(path);
  if (!stats?.isFile()) return 0;
  const age = Date.now() - stats.ctimeMs;
  return isBeingWritten(path) ? timing.stall : age > -timing.stall ? timing.stall - age : 0;
}

/** Why a planned item must not be converted yet, and when to ask again. */
export function holdOf(item: ItemResult, parts: readonly Part[], around: Circumstances): Hold | undefined {
  const { spec, timing, now } = around;
  const changed = parts.filter(({ arrival }) => arrival);
  const since = Math.max(...changed.map(({ arrival }) => arrival?.since ?? -Infinity));
  const waitUntil = (until: number, reason: WaitReason): Hold | undefined =>
    until > now ? { until, reason } : undefined;

  const unsettled = waitUntil(since + around.settleTime, 'settling');
  if (unsettled) return unsettled;
  if (
    changed.some(
      (part) => part.stats.isFile() && (around.isBeingWritten(part.path) || isBeingDownloaded(part)),
    )
  ) {
    // Closing a file raises no event, and asking is costly, so the pauses grow.
    const pause = Math.min(Math.max(around.settleTime, (now - since) / 4), LONGEST_WRITER_PAUSE_MS);
    return { until: now + pause, reason: 'open' };
  }
  const isCutShort = (part: Part): boolean =>
    parts.length === 1 ? isStub(part, spec.options) : part.path !== item.source && isEmptyHeader(part);
  if (isDamaged(item) || changed.some(isCutShort)) {
    const incomplete = waitUntil(since + timing.incomplete, 'incomplete');
    if (incomplete) return incomplete;
  }
  if (kindOf(spec).removesOnly) {
    // A Mac writes a header in steps, and may add the fork only when the data file is whole.
    return (
      waitUntil(since + timing.stall, 'settling') ??
      waitUntil(now + timeToSettle(item.source, around), 'settling')
    );
  }
  const afterLull = (lull: number): number => Math.min(around.lastChange + lull, since + timing.orphanAtMost);
  if (spec.destination.mode !== 'replace') {
    const isLone = isLoneHeader(item) || isLoneSidecar(item, spec);
    return isLone ? waitUntil(afterLull(timing.orphan), 'orphan') : undefined;
  }
  // In place it would become an empty file, standing where its data file is about to land.
  if (isLoneHeader(item)) return { until: Infinity, reason: 'orphan' };
  if (item.status === 'planned' && mayLackSidecars(item))
    return waitUntil(afterLull(timing.stall), 'settling');
  if (takesUnprovenData(item) && changed.some((part) => part.path === item.inputs[0] && mayResume(part))) {
    return waitUntil(since + timing.stall, 'settling');
  }
  return undefined;
}
