<script lang="ts">
  import { untrack } from 'svelte';
  import type { MenuCommand } from '../../shared/ipc/queue-channels';
  import { kindOf } from '../../shared/model/job-kinds';
  import { printable } from '../../shared/model/text';
  import { app } from '../common/app-state.svelte';
  import Banner from '../common/Banner.svelte';
  import { invoke, subscribe } from '../common/ipc';
  import UndoReport from '../common/UndoReport.svelte';
  import { pathList, withoutFlags } from '../common/wording';
  import CleanDialog from './CleanDialog.svelte';
  import Footer from './Footer.svelte';
  import HiddenFiles from './HiddenFiles.svelte';
  import Inspector from './Inspector.svelte';
  import { list } from './list-state.svelte';
  import ListBar from './ListBar.svelte';
  import ProofsDialog from './ProofsDialog.svelte';
  import { queue } from './queue-state.svelte';
  import QueueList from './QueueList.svelte';
  import ReplaceDialog from './ReplaceDialog.svelte';
  import Toolbar from './Toolbar.svelte';
  import Welcome from './Welcome.svelte';

  const COMMANDS: Partial<Record<MenuCommand, () => unknown>> = {
    convert: () => queue.start({ rows: 'planned' }),
    retry: () => queue.start({ rows: 'unfinished' }),
    'retry-selected': () => queue.mend([...list.selected], 'retry'),
    salvage: () => queue.mend([...list.selected], 'salvage'),
    'export-html': () => invoke('queue:export', 'html'),
    'export-csv': () => invoke('queue:export', 'csv'),
    'export-json': () => invoke('queue:export', 'json'),
    undo: () => queue.undo(),
    remove: () => list.removeSelected(),
    'show-in-folder': () => list.current && invoke('queue:show-in-folder', list.current.row.id),
  };

  const { phase, can, interrupted, interruptedAction, cleaning, dropped, planFailure } = $derived(
    queue.status,
  );
  const isEmpty = $derived(phase === 'idle' && !can.edit);
  const usualFilter = $derived(list.usualFilter);
  let earlierFilter = list.usualFilter;

  $effect(() => subscribe('queue:command', (command) => COMMANDS[command]?.()));
  $effect(() => {
    // Coming back from another screen keeps the view; an emptied list or a turn to cleaning resets it.
    if (isEmpty || usualFilter !== earlierFilter)
      untrack(() => list.narrow({ filter: usualFilter, search: '' }));
    earlierFilter = usualFilter;
  });
</script>

<div class="convert">
  <Toolbar />
  {#if interrupted && !app.hasBanner}
    <div class="message">
      <Banner>
        Twofork stopped before it had finished {kindOf({ action: interruptedAction }).words.doing}
        <b>{pathList(interrupted)}</b>.
        {#snippet actions()}
          <button class="button" onclick={() => invoke('queue:answer-interrupted', 'discard')}>
            Discard
          </button>
          <button class="button" onclick={() => invoke('queue:answer-interrupted', 'resume')}>
            Resume
          </button>
        {/snippet}
      </Banner>
    </div>
  {:else if planFailure && !app.hasBanner}
    <div class="message">
      <Banner tone="danger">
        {printable(planFailure.message)}
        {withoutFlags(planFailure.advice)}
        {#snippet actions()}
          <button class="button" onclick={() => invoke('queue:plan-again')}>Try again</button>
        {/snippet}
      </Banner>
    </div>
  {:else if queue.undone && !app.hasBanner}
    <div class="message">
      <UndoReport result={queue.undone} ondismiss={() => (queue.undone = undefined)} />
    </div>
  {/if}
  {#if isEmpty}
    <Welcome />
  {:else}
    <div class="panes">
      <div class="list"><ListBar /><QueueList /><HiddenFiles /></div>
      <Inspector />
    </div>
    <Footer />
  {/if}
</div>

{#if dropped}
  <ProofsDialog {...dropped} onclose={() => invoke('queue:close-proofs', false)} />
{:else if queue.unconfirmed}
  {@const Question = cleaning ? CleanDialog : ReplaceDialog}
  <Question {...queue.unconfirmed} onclose={() => (queue.unconfirmed = undefined)} />
{/if}

<style>
  .convert,
  .list {
    display: flex;
    flex-direction: column;
  }

  .message {
    padding: var(--space-2) var(--space-3);
    border-bottom: 1px solid var(--border);
  }

  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }

  .list {
    position: relative;
    flex: 1;
    min-width: 0;
  }
</style>
