import type { BatchProgress, QueueStatus } from '../../shared/ipc/queue-channels';
import { counted } from '../../shared/model/text';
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

export function describeStatus({ phase, progress, counts, found, deferred }: QueueStatus): string {
  if (phase === 'undoing') return 'Undoing…';
  if (phase === 'cancelling') return 'Cancelling…';
  if (phase === 'planning') return found > 0 ? `Planning… ${counted(found, 'file')} found` : 'Planning…';
  const parts = progress
    ? [
        describeProgress(progress, phase === 'paused'),
        deferred > 0 && `${formatCount(deferred)} more added for later`,
      ]
    : [
        counts.done > 0 && `${counted(counts.done, 'item')} done`,
        counts.waiting > 0 && `${counted(counts.waiting, 'item')} ready`,
        counts.skipped > 0 && `${formatCount(counts.skipped)} not converted`,
      ];
  return parts.filter(Boolean).join(' · ');
}
