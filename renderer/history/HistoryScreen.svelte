<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import History from '@lucide/svelte/icons/history';
  import type { BatchSummary, ClearResult, UndoResult } from '../../shared/model/history';
  import { counted, formatSize } from '../../shared/model/text';
  import { app } from '../common/app-state.svelte';
  import Banner from '../common/Banner.svelte';

  import EmptyState from '../common/EmptyState.svelte';
  import { invoke, subscribe } from '../common/ipc';
  import Page from '../common/Page.svelte';
  import UndoReport from '../common/UndoReport.svelte';
  import { baseName, describeError } from '../common/wording';
  import BatchRow from './BatchRow.svelte';
  import ClearDialog from './ClearDialog.svelte';
  import LastCopiesDialog from './LastCopiesDialog.svelte';

  const PAGE_LENGTH = 50;
  /** The command line and watch folders add batches too, and tell nobody. */
  const REFRESH_MS = 3000;

  let batches = $state.raw<BatchSummary[]>();
  /** Why the last refresh failed. */
  let fault = $state<string>();
  let shown = $state(PAGE_LENGTH);
  let isWorking = $state(false);
  let undone = $state.raw<UndoResult>();
  let messages = $state.raw<{ text: string; tone: 'info' | 'warning' | 'danger' }[]>([]);
  let toClear = $state.raw<BatchSummary[]>();
  /** The batches in which clearing left last copies. */
  let uncleared = $state.raw<ClearResult[]>([]);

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

  function report(error: unknown) {
    messages = [...messages, { text: describeError(error), tone: 'danger' }];
  }

  async function work(action: () => Promise<unknown>) {
    isWorking = true;
    undone = undefined;
    messages = [];
    try {
      await action();
    } catch (error) {
      report(error);
    } finally {
      await refresh();
      isWorking = false;
    }
  }

  function undo({ id }: BatchSummary) {
    void work(async () => (undone = await invoke('history:undo', id)));
  }

  /** `ids` has the oldest first. One that fails does not stop the others. */
  function clear(channel: 'history:clear' | 'history:force-clear', ids: string[] = []) {
    toClear = undefined;
    uncleared = [];
    void work(async () => {
      const results: ClearResult[] = [];
      for (const id of ids) await invoke(channel, id).then((result) => results.push(result), report);
      uncleared = results.filter(({ lastCopies }) => lastCopies.length > 0);
    });
  }

  async function find() {
    const folder = await invoke('app:choose-folder', { title: 'Choose a folder that Twofork has worked on' });
    if (folder === undefined) return;
    await work(async () => {
      const { length } = await invoke('history:find', folder);
      const text =
        length > 0
          ? `Found ${counted(length, 'batch', 'batches')} in ${baseName(folder)}.`
          : `No kept originals belong to ${baseName(folder)}.`;
      messages = [{ text, tone: length > 0 ? 'info' : 'warning' }];
    });
  }
</script>

{#snippet findButton()}
  <button
    class="button"
    title="After a folder was renamed or moved, or on another computer"
    disabled={isWorking}
    onclick={find}
  >
    Find originals…
  </button>
{/snippet}

{#if fault}
  <EmptyState icon={CircleAlert} title="The history cannot be read">{fault}</EmptyState>
{:else if batches?.length === 0 && messages.length === 0}
  <EmptyState icon={History} title="Nothing converted yet" actions={findButton}>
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
      {@render findButton()}
      {#if keeping.length > 0}
        <button class="button" disabled={isWorking} onclick={() => (toClear = keeping)}>Clear all…</button>
      {/if}
    </header>
    {#if !app.hasBanner && (undone || messages.length > 0)}
      <div class="report">
        {#if undone}<UndoReport result={undone} ondismiss={() => (undone = undefined)} />
        {:else}<Banner tone={messages[0]?.tone} ondismiss={() => (messages = [])}>
            {#each messages as message (message)}<p>{message.text}</p>{/each}
          </Banner>{/if}
      </div>
    {/if}
    <ul class="card" aria-label="Batches" hidden={batches.length === 0}>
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
  <ClearDialog
    batches={toClear}
    room={roomOf(toClear)}
    onclose={() => (toClear = undefined)}
    onanswer={() => clear('history:clear', toClear?.map(({ id }) => id).reverse())}
  />
{/if}

{#if uncleared.length > 0}
  <LastCopiesDialog
    lastCopies={uncleared.flatMap(({ lastCopies }) => lastCopies)}
    onclose={() => (uncleared = [])}
    onforce={() =>
      clear(
        'history:force-clear',
        uncleared.map(({ batch }) => batch),
      )}
  />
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
