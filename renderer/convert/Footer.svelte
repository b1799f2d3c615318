<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import { capitalised } from '../../shared/details/wording';
  import { counted } from '../../shared/model/text';

  import { invoke } from '../common/ipc';
  import Ending from './Ending.svelte';
  import { list } from './list-state.svelte';
  import { queue } from './queue-state.svelte';
  import { describeStatus } from './status-text';

  const { phase, progress, counts, can, cleaning, ending } = $derived(queue.status);

  const isPrimary = $derived(
    (queue.lead === 'run' || list.selected.size > 0) && (queue.wouldWrite || phase !== 'idle'),
  );

  function startLabel() {
    if (cleaning) return 'Clean up…';
    if (queue.isInPlace) return 'Replace…';
    return queue.nextStep.plan === 'same-form' && queue.wouldWrite && phase === 'idle'
      ? 'Copy anyway'
      : capitalised(queue.kind.words.verb);
  }

  /** One button that changes its job keeps the keyboard focus from start to finish. */
  const main = $derived.by(() => {
    if (progress) {
      const paused = phase === 'paused';
      return {
        label: paused ? 'Resume' : 'Pause',
        enabled: can.pause,
        run: () => invoke('queue:pause', !paused),
      };
    }
    if (can.again) return { label: 'Start over', enabled: true, run: () => invoke('queue:plan-again') };
    const isAwaitingPlan = queue.isStarting && phase === 'planning';
    return {
      label: isAwaitingPlan ? 'Starting…' : startLabel(),
      enabled: can.convert,
      run: () => queue.start({ rows: 'planned' }),
    };
  });

  function exportReport({ currentTarget: select }: { currentTarget: HTMLSelectElement }) {
    void invoke('queue:export', select.value as 'html' | 'csv' | 'json');
    select.value = '';
  }
</script>

<footer>
  {#if ending}<Ending {ending} />{/if}
  <div class="bar">
    <span class="status truncate" role="status" aria-live={progress ? 'off' : 'polite'}>
      {describeStatus(queue.status)}
    </span>
    {#if counts.attention > 0}
      <button class="badge danger" onclick={() => list.narrow({ filter: 'attention', search: '' })}>
        {counted(counts.attention, 'needs', 'need')} attention
      </button>
    {/if}
    <div class="progress">
      {#if progress}<progress value={progress.fraction} aria-label="Progress of the batch"></progress>{/if}
    </div>
    {#if progress || can.cancel}
      <button class="button" disabled={!can.cancel} onclick={() => invoke('queue:cancel')}>Cancel</button>
    {:else}
      <select aria-label="Export report" disabled={!can.export} onchange={exportReport}>
        <option value="" hidden>Report</option>
        <option value="html">Export as web page…</option>
        <option value="csv">Export as CSV…</option>
        <option value="json">Export as JSON…</option>
      </select>
      {#if can.undo && !ending?.canUndo}<button class="button" onclick={() => queue.undo()}>
          <Undo size={14} />Undo
        </button>{/if}
      {#if can.retry}
        <button class="button" onclick={() => queue.start({ rows: 'unfinished' })}>
          {counts.skipped > 0 ? 'Retry unfinished' : 'Retry failed'}
        </button>
      {/if}
    {/if}
    <button
      class="button main"
      class:primary={isPrimary && !can.again}
      disabled={!main.enabled}
      onclick={main.run}
    >
      {main.label}
    </button>
  </div>
</footer>

<style>
  .bar {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 10px var(--space-3) 10px var(--space-4);
    border-top: 1px solid var(--border);
    background: var(--surface-bar);
  }

  .status {
    font-variant-numeric: tabular-nums;
  }

  .badge {
    border: 0;
  }

  .progress {
    display: flex;
    flex: 1;
    justify-content: flex-end;
  }

  progress {
    width: min(100%, 280px);
    margin-right: var(--space-2);
  }

  select {
    flex: none;
    width: 90px;
    font-weight: 500;
  }

  .main {
    min-width: 96px;
  }
</style>
