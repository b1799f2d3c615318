import type { BatchProgress, ListStatus } from '../../shared/ipc/queue-channels';
import type { ItemCounts } from '../../shared/model/job';
import { kindOf } from '../../shared/model/job-kinds';
import { counted } from '../../shared/model/text';
import { filesAndFolders } from '../../shared/purposes/outcome-text';
import { formatCount } from '../common/wording';

function timeLeft(seconds: number): string {
  if (seconds < 55) return counted(Math.max(1, Math.round(seconds)), 'second');
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? counted(minutes, 'minute') : counted(Math.round(minutes / 60), 'hour');
}

function describeProgress({ step, done, total, secondsLeft }: BatchProgress, paused: boolean): string {
  const count = `${formatCount(done)} of ${formatCount(total)}`;
  if (paused) return step === 'converting' ? `Paused at ${count}` : 'Paused';
  if (step === 'waiting') return 'Waiting for another job in the same folders…';
  if (step === 'scanning')
    return total > 0 ? `Getting ready… ${counted(total, 'item')} found` : 'Getting ready…';
  return secondsLeft === undefined ? count : `${count} · about ${timeLeft(secondsLeft)} left`;
}

export function describeStatus(status: ListStatus): string {
  const { phase, progress, counts, planned, settled, found, deferred, cleaning } = status;
  // A clean's row may be a folder's header, which is no folder. The overview says what the items are.
  const inWords = ({ files, folders }: ItemCounts): string =>
    files + folders > 0 ? counted(files + folders, 'item') : '';
  const [ready, done] = [planned, settled].map(({ written }) =>
    (cleaning ? inWords : filesAndFolders)(written),
  );
  const unchanged = planned.counts.unchanged + settled.counts.unchanged;
  if (phase === 'undoing') return 'Undoing…';
  if (phase === 'changing') return 'Changing…';
  if (phase === 'recording') return `Saving the manifest… ${counted(found, 'file')}`;
  if (phase === 'verifying') return `Verifying against the manifest… ${counted(found, 'item')}`;
  if (phase === 'cancelling') return 'Cancelling…';
  if (phase === 'planning') return found > 0 ? `Planning… ${counted(found, 'file')} found` : 'Planning…';
  const parts = progress
    ? [
        describeProgress(progress, phase === 'paused'),
        deferred > 0 && `${formatCount(deferred)} more added for later`,
      ]
    : [
        done && `${done} done`,
        ready && `${ready} ready`,
        unchanged > 0 && `${counted(unchanged, 'needs', 'need')} no change`,
        counts.skipped > 0 &&
          (cleaning
            ? counted(counts.skipped, 'stays', 'stay')
            : `${formatCount(counts.skipped)} not ${kindOf(status).words.done}`),
      ];
  return parts.filter(Boolean).join(' · ');
}

export function emptyListText(
  { phase, counts, cleaning, planFailure }: ListStatus,
  isUsualView: boolean,
): string {
  if (planFailure) return 'Nothing is planned.';
  if (!isUsualView && counts.all > 0) return 'No items match.';
  if (phase !== 'idle') return 'Looking at your files…';
  return cleaning ? 'Nothing to clean up.' : 'No Mac files to show.';
}
