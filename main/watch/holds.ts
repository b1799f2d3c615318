import type { Stats } from 'node:fs';
import { hasBytesAt, readHead } from '../../shared/model/bytes';
import type { ItemResult } from '../../shared/model/job';
import type { Storage } from '../../shared/model/options';
import type { WatchSpec } from '../../shared/watch/rule';
import type { WaitReason } from '../../shared/watch/status';
import { lazyContent, statIfReachable, withOpenFile } from '../platform/files';
import type { Arrival } from './arrivals';
import { mayBeHeader } from './filter';
import type { Timing } from './timing';

/** What both magic numbers start with. The fourth byte completes them. */
const MAGIC_START = Uint8Array.of(0x00, 0x05, 0x16);
/** These say how long they are, so the plan finds out when one is cut short. */
const DECLARES_LENGTH: readonly Storage[] = ['single', 'macbinary', 'binhex', 'zip'];
/** In these the data fork is a file of its own, which a conversion in place leaves where it is. */
const BARE_DATA: readonly Storage[] = ['plain', 'double', 'native', 'netatalk2', 'netatalk', 'samba'];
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

/** An orphan inside a container is not one: no data file can join it. */
export function isLoneHeader({ source, inputs, notices }: ItemResult): boolean {
  return notices.some(({ code }) => code === 'orphan') && inputs.includes(source);
}

function isDamaged({ error, notices }: ItemResult): boolean {
  return error?.code === 'damaged' || notices.some(({ code }) => code === 'salvaged');
}

/** Too short to show its magic number, so the engine would take it for a plain file. */
function isStub({ path, stats }: Part): boolean {
  if (!stats.isFile() || stats.size > MAGIC_START.length) return false;
  if (stats.size === 0) return mayBeHeader(path) || /\.as$/i.test(path);
  try {
    return withOpenFile(path, (file) => hasBytesAt(MAGIC_START, 0, readHead(lazyContent(file), stats.size)));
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
function takesUnprovenData(item: ItemResult, { destination }: WatchSpec): boolean {
  if (destination.mode !== 'replace' || item.status !== 'planned') return false;
  if (DECLARES_LENGTH.includes(item.from)) return false;
  const keepsDataFile = BARE_DATA.includes(item.from) && BARE_DATA.includes(item.to);
  return !keepsDataFile || item.outputs[0] !== item.source;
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
  if (isDamaged(item) || (parts.length === 1 && changed.some(isStub))) {
    const incomplete = waitUntil(since + timing.incomplete, 'incomplete');
    if (incomplete) return incomplete;
  }
  if (isLoneHeader(item)) {
    // In place it would become an empty file, standing where its data file is about to land.
    if (spec.destination.mode === 'replace') return { until: Infinity, reason: 'orphan' };
    return waitUntil(Math.min(around.lastChange + timing.orphan, since + timing.orphanAtMost), 'orphan');
  }
  if (
    takesUnprovenData(item, spec) &&
    changed.some((part) => part.path === item.inputs[0] && mayResume(part))
  ) {
    return waitUntil(since + timing.stall, 'settling');
  }
  return undefined;
}
