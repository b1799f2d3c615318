<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import { type BatchState, type BatchSummary, itemsInWords, kindOfBatch } from '../../shared/model/history';
  import type { JobOrigin } from '../../shared/model/job';

  import { formatSize, printable } from '../../shared/model/text';
  import type { Badge } from '../common/badge';
  import { describeChoices, formatCount, pathList } from '../common/wording';

  interface Props {
    batch: BatchSummary;
    disabled: boolean;
    onundo: () => void;
    onclear: () => void;
  }

  const STATES: Record<BatchState, Badge | undefined> = {
    running: { text: 'Running', tone: 'accent' },
    done: undefined,
    interrupted: { text: 'Interrupted', tone: 'warning' },
    undone: { text: 'Undone', tone: '' },
    'partly-undone': { text: 'Partly undone', tone: 'warning' },
    'partly-cleared': { text: 'Partly cleared', tone: 'warning' },
    cleared: { text: 'Originals cleared', tone: '' },
    unreadable: { text: 'Unreadable', tone: 'danger' },
  };
  const ORIGINS: Record<JobOrigin, string> = {
    command: 'from the command line',
    window: 'from the window',
    tray: 'from the tray',
    watch: 'from a watch folder',
  };

  let { batch, disabled, onundo, onclear }: Props = $props();
  const { request, notConnected } = $derived(batch);
  // What a clean removed lies in the history, and needs no check against the disk.
  const clearNeedsDisk = $derived(notConnected !== undefined && !kindOfBatch(request ?? {}).removesOnly);
  const badge = $derived(STATES[batch.state]);
  const time = $derived(
    new Date(batch.startedAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' }),
  );
</script>

<li>
  <div class="text">
    <div class="title">
      <h3 class="truncate" title={request?.paths.slice(0, 20).map(printable).join('\n')}>
        {request ? pathList(request.paths) : printable(batch.id)}
      </h3>
      {#if badge}<span class="badge {badge.tone}">{badge.text}</span>{/if}
      {#if notConnected}<span class="badge warning">Not connected</span>{/if}
      {#if batch.failed > 0}<span class="badge danger">{formatCount(batch.failed)} failed</span>{/if}
    </div>
    {#if request}
      <p class="truncate">{describeChoices(request)} · {itemsInWords(batch.items, batch.written)}</p>
      <p class="muted small">{time}, {ORIGINS[request.origin]}</p>
      {#if notConnected}
        <p class="small waiting">
          Connect {printable(notConnected.join(' and '))}, or use Find if it is in another place now.
        </p>
      {/if}
    {:else}
      <p class="muted">Its record is damaged, or comes from a newer Twofork.</p>
    {/if}
  </div>
  {#if batch.keptBytes > 0 && batch.state !== 'running'}
    <span class="muted small">{formatSize(batch.keptBytes)} kept</span>
    <button class="button" disabled={disabled || clearNeedsDisk} onclick={onclear}>Clear…</button>
  {/if}
  {#if batch.canUndo}<button
      class="button"
      disabled={disabled || notConnected !== undefined}
      onclick={onundo}
    >
      <Undo size={14} />Undo
    </button>{/if}
</li>

<style>
  li,
  .title {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  li {
    padding: 10px var(--space-3) 10px var(--space-4);
  }

  h3 {
    margin-right: var(--space-1);
  }

  li:not(:first-child) {
    border-top: 1px solid var(--border);
  }

  .waiting {
    overflow-wrap: anywhere;
  }

  .text {
    flex: 1;
    min-width: 0;
  }
</style>
