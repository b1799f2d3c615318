import { basename } from 'node:path';
import type { JobSummary } from '../../../shared/model/job';
import { capitalised } from '../../../shared/details/wording';
import { kindOf } from '../../../shared/model/job-kinds';
import { emptyTally } from '../../../shared/model/job-tally';
import { printable } from '../../../shared/model/text';
import { concernsOf, filesAndFolders } from '../../../shared/purposes/outcome-text';
import type { WatchRule } from '../../../shared/watch/rule';
import type { AppServices } from '../services';
import type { BatchResult, Results } from './results';
import type { Rules } from './rules';
import { Tally } from './tally';

const LULL_MS = 1000;
/** A folder that never goes quiet is still reported this often. */
const LONGEST_SILENCE_MS = 120_000;

const WATCH_SCREEN = { kind: 'screen', screen: 'watch' } as const;

function resultOf(tally: Tally, { folder }: WatchRule): BatchResult {
  const { headline: title, trouble, firstOutput } = tally;
  const remark = tally.concern ?? tally.remark;
  const body = trouble ?? remark ?? `From the watch folder ${printable(basename(folder))}`;
  const opens =
    firstOutput && !trouble && !remark ? { kind: 'file' as const, path: firstOutput } : WATCH_SCREEN;
  return { title, body, failed: Boolean(trouble), opens };
}

/** A long copy into a watch folder runs as several jobs, and is announced once, when it is over. */
export function announceWatchBatches(rules: Rules, results: Results): void {
  const open = new Map<string, { tally: Tally; since: number; timer?: NodeJS.Timeout }>();

  function announceWhenQuiet(rule: WatchRule): void {
    const batch = open.get(rule.id);
    if (!batch) return;
    clearTimeout(batch.timer);
    batch.timer = setTimeout(() => {
      const status = rules.list().find((other) => other.rule.id === rule.id)?.status;
      const isArriving =
        status?.state === 'watching' && status.waiting.first.some(({ reason }) => reason === 'settling');
      if (status?.state === 'converting' || (isArriving && Date.now() - batch.since < LONGEST_SILENCE_MS)) {
        return announceWhenQuiet(rule);
      }
      open.delete(rule.id);
      if (batch.tally.written + batch.tally.failed > 0) results.announce(resultOf(batch.tally, rule));
    }, LULL_MS);
  }

  rules.events.listen(({ rule, event }) => {
    if (event.type === 'items') {
      const batch = open.get(rule.id) ?? { tally: new Tally(rule.action), since: Date.now() };
      open.set(rule.id, batch);
      batch.tally.add(event.results);
      announceWhenQuiet(rule);
    } else if (event.type === 'note' && event.isTrouble) {
      const title = `Watch folder ${printable(basename(rule.folder))}`;
      results.notify({ title, body: event.text, failed: true, opens: WATCH_SCREEN });
    }
  });
}

function resultInWindow(summary: JobSummary & { action?: string }): BatchResult {
  const [tally, kind] = [{ ...emptyTally(), ...summary }, kindOf(summary)];
  const concern = concernsOf(tally, kind).find(({ isGrave }) => isGrave);
  const things = filesAndFolders(tally.written);
  return {
    title: things ? `${capitalised(kind.words.done)} ${things}` : `Nothing was ${kind.words.done}`,
    body: concern ? `${concern.text}.` : kind.verifies ? 'Each one was verified.' : 'Undo takes it back.',
    failed: tally.counts.failed > 0,
    opens: { kind: 'screen', screen: 'convert' },
  };
}

/** Someone who is looking at the window needs no notification. */
export function announceWindowBatches({ queue, mainWindow }: AppServices, results: Results): void {
  queue.onBatchEnd((summary) => {
    if (summary.cancelled) return;
    const result = resultInWindow(summary);
    results.add(result);
    if (!mainWindow()?.isFocused()) results.notify(result);
  });
}
