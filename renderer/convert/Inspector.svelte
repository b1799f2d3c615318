<script lang="ts">
  import BrushCleaning from '@lucide/svelte/icons/brush-cleaning';
  import Files from '@lucide/svelte/icons/files';
  import type { NameFacts } from '../../shared/details/name-table';
  import { isCleanResult } from '../../shared/ipc/queue-rows';
  import { counted } from '../../shared/model/text';
  import EmptyState from '../common/EmptyState.svelte';
  import { invoke } from '../common/ipc';
  import DetailsPane from '../details/DetailsPane.svelte';
  import Editing, { type EditTarget } from '../details/Editing.svelte';
  import Overview from '../overview/Overview.svelte';
  import { list } from './list-state.svelte';
  import { queue } from './queue-state.svelte';
  import RowActions from './RowActions.svelte';

  let siblings = $state.raw<NameFacts[]>([]);
  const row = $derived(list.current?.row);
  const id = $derived(row?.id);
  const result = $derived(row?.result);
  let editing = $state.raw<EditTarget>();
  let mendable = $state.raw({ salvageable: [] as number[], unfinished: [] as number[] });
  const disabled = $derived(!queue.status.can.edit);
  const options = $derived(queue.options);
  const isPlanning = $derived(queue.status.phase === 'planning');

  $effect(() => {
    void isPlanning;
    if (id !== undefined) void invoke('queue:siblings', id).then((files) => (siblings = files));
  });

  $effect(() => {
    const { selected } = list;
    void queue.status.phase;
    if (selected.size > 1) void invoke('queue:mendable', [...selected]).then((rows) => (mendable = rows));
  });

  /** A usable copy is no Mac file, so only a conversion's results stand for their rows. */
  function editSelection() {
    editing = { rows: [...list.selected], side: queue.kind.takesTarget ? 'finished' : 'original' };
  }

  /** A dialog that was opened from the pane keeps Esc for itself. */
  function onkeydown({ key, target }: KeyboardEvent) {
    if (key !== 'Escape' || (target instanceof Element && target.closest('dialog'))) return;
    list.deselect();
    document.querySelector<HTMLElement>('[role="tree"]')?.focus();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (it hears Esc from the controls in it) -->
<aside aria-label="Details" {onkeydown}>
  <Editing bind:target={editing} />
  {#if list.selected.size > 1}
    <EmptyState icon={Files} title="{counted(list.selected.size, 'item')} selected">
      {#snippet actions()}
        {#if mendable.salvageable.length > 0}
          <button class="button" {disabled} onclick={() => queue.mend([...list.selected], 'salvage')}>
            Salvage {mendable.salvageable.length}
          </button>
        {/if}
        {#if mendable.unfinished.length > 0}
          <button class="button" {disabled} onclick={() => queue.mend([...list.selected], 'retry')}>
            Retry {mendable.unfinished.length}
          </button>
        {/if}
        <button class="button" {disabled} onclick={editSelection}>Edit type and label…</button>
        <button class="button" {disabled} onclick={() => list.removeSelected()}> Remove from list </button>
      {/snippet}
    </EmptyState>
  {:else if row && result && isCleanResult(result) && result.status === 'converted'}
    <EmptyState icon={BrushCleaning} title="Removed">Undo brings it back.</EmptyState>
    <RowActions {row} />
  {:else if row && result && !row.folder?.isImplied}
    <div class="pane">
      <DetailsPane
        {result}
        {options}
        {siblings}
        wasInPlace={row.wasInPlace}
        revision={queue.status.revision}
        outputTitle={queue.kind.takesTarget ? 'Converted' : 'Copy'}
        onedit={disabled ? undefined : (shown) => (editing = { rows: [row.id], ...shown })}
      />
    </div>
    <RowActions {row} />
  {:else}
    <Overview />
  {/if}
</aside>

<style>
  aside {
    display: flex;
    flex: 0 0 clamp(320px, 36%, 460px);
    flex-direction: column;
    min-width: 0;
    border-left: 1px solid var(--border);
  }

  .pane {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
</style>
