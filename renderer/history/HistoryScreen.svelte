<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import History from '@lucide/svelte/icons/history';
  import type { BatchSummary, UndoResult } from '../../shared/model/history';
  import { counted, formatSize } from '../../shared/model/text';
  import Dialog from '../common/Dialog.svelte';
  import EmptyState from '../common/EmptyState.svelte';
  import { invoke, subscribe } from '../common/ipc';
  import Page from '../common/Page.svelte';
  import UndoReport from '../common/UndoReport.svelte';
  import { describeError } from '../common/wording';
  import BatchRow from './BatchRow.svelte';

  const PAGE_LENGTH = 50;
  /** The command line and watch folders add batches too, and tell nobody. */
  const REFRESH_MS = 3000;

  let batches = $state.raw<BatchSummary[]>();
  /** Why the last refresh failed. */
  let fault = $state<string>();
  let shown = $state(PAGE_LENGTH);
  let isWorking = $state(false);
  let undone = $state.raw<UndoResult>();
  let toClear = $state.raw<BatchSummary[]>();

  const keeping = $derived(
    batches?.filter(({ keptBytes, state }) => keptBytes > 0 && state !== 'running') ?? [],
  );
  const roomOf = (some: BatchSummary[]) =>
    formatSize(some.reduce((sum, { keptBytes }) => sum + keptBytes, 0));

  async function refresh() {
    try {
      batches = await invoke('history:list');
      fault = undefined;
    } catch (error) {
      fault = describeError(error);
    }
  }

  $effect(() => {
    let isShown = true;
    void (async () => {
      while (isShown) {
        if (!document.hidden) await refresh();
        await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
      }
    })();
    return () => (isShown = false);
  });

  $effect(() => subscribe('queue:changed', ({ phase }) => phase === 'idle' && refresh()));

  async function work(action: () => Promise<unknown>) {
    isWorking = true;
    undone = undefined;
    try {
      await action();
    } finally {
      await refresh();
      isWorking = false;
    }
  }

  function undo({ id }: BatchSummary) {
    void work(async () => (undone = await invoke('history:undo', id)));
  }

  function clear() {
    const ids = toClear?.map(({ id }) => id) ?? [];
    toClear = undefined;
    void work(async () => {
      for (const id of ids) await invoke('history:clear', id);
    });
  }
</script>

{#if fault}
  <EmptyState icon={CircleAlert} title="The history cannot be read">{fault}</EmptyState>
{:else if batches?.length === 0}
  <EmptyState icon={History} title="Nothing converted yet">
    Every batch is listed here, from the window, a watch folder or the command line, and can be undone.
  </EmptyState>
{:else if batches}
  <Page>
    <header>
      <h1>History</h1>
      <span class="muted" role="status">
        {#if isWorking}Working…{:else if keeping.length > 0}Kept originals take {roomOf(keeping)}{:else}No
          originals are kept{/if}
      </span>
      {#if keeping.length > 0}
        <button class="button" disabled={isWorking} onclick={() => (toClear = keeping)}>Clear all…</button>
      {/if}
    </header>
    {#if undone}<div class="report">
        <UndoReport result={undone} ondismiss={() => (undone = undefined)} />
      </div>{/if}
    <ul class="card" aria-label="Batches">
      {#each batches.slice(0, shown) as batch (batch.id)}
        <BatchRow
          {batch}
          disabled={isWorking}
          onundo={() => undo(batch)}
          onclear={() => (toClear = [batch])}
        />
      {/each}
    </ul>
    {#if batches.length > shown}
      <button class="button" onclick={() => (shown += PAGE_LENGTH)}>Show older batches</button>
    {/if}
  </Page>
{/if}

{#if toClear}
  <Dialog title="Delete the kept originals?" onclose={() => (toClear = undefined)} onsubmit={clear}>
    <p>
      This frees {roomOf(toClear)}. The converted files stay, but {toClear.length === 1
        ? 'this batch'
        : counted(toClear.length, 'batch', 'batches')}
      can no longer be undone.
    </p>
    {#snippet actions()}
      <button type="button" class="button" onclick={() => (toClear = undefined)}>Cancel</button>
      <button type="submit" class="button danger">Delete originals</button>
    {/snippet}
  </Dialog>
{/if}

<style>
  header {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }

  h1 {
    margin-right: auto;
  }

  .report {
    position: sticky;
    top: var(--space-2);
  }
</style>
