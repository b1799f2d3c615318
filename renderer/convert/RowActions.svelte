<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import type { QueueRow } from '../../shared/ipc/queue-channels';
  import { isSalvageable, isUnfinished } from '../../shared/ipc/queue-rows';
  import { printable } from '../../shared/model/text';
  import IconButton from '../common/IconButton.svelte';
  import { invoke } from '../common/ipc';
  import { withoutFlags } from '../common/wording';
  import { remedyButton } from '../overview/overview-text';
  import { list } from './list-state.svelte';
  import { queue } from './queue-state.svelte';
  import { rankedNotices } from './row-text';

  let { row }: { row: QueueRow } = $props();
  const error = $derived(row.result.status === 'failed' ? row.result.error : undefined);
  // The pane above says why a file cannot be read, and needs the room.
  const cause = $derived(row.result.unreadable ? undefined : error);
  const notices = $derived(row.result.unreadable ? [] : rankedNotices(row));
  const disabled = $derived(!queue.status.can.edit);
</script>

<section aria-label="Selected item" class:failed={error}>
  {#if cause || notices.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <ul class="selectable small" tabindex="0">
      {#if cause}<li><b>{printable(cause.message)}</b> {withoutFlags(cause.advice)}</li>{/if}
      {#each notices as notice (notice)}<li>{withoutFlags(notice.message)}</li>{/each}
    </ul>
  {/if}
  <div>
    <button class="button quiet back" title="Back to the overview (Esc)" onclick={() => list.deselect()}>
      <ChevronLeft size={15} />Overview
    </button>
    {#each notices as { remedy }, index (index)}
      {#if remedy}
        <button
          class="button"
          {disabled}
          onclick={() => queue.takeRemedy(remedy).then(() => list.deselect())}
        >
          {remedyButton(remedy)}
        </button>
      {/if}
    {/each}
    {#if isSalvageable(row)}
      <button class="button" {disabled} onclick={() => queue.start({ rows: [row.id], salvage: true })}>
        Salvage
      </button>
    {/if}
    {#if isUnfinished(row)}
      <button class="button" {disabled} onclick={() => queue.start({ rows: [row.id] })}>
        <RotateCw size={13} />Retry
      </button>
    {/if}
    <span class="reveal">
      <IconButton
        icon={FolderOpen}
        label="Show in folder"
        onclick={() => invoke('queue:show-in-folder', row.id)}
      />
    </span>
  </div>
</section>

<style>
  section {
    padding: var(--space-1) var(--space-1) var(--space-1) var(--space-3);
    border-top: 1px solid var(--border);
    background: var(--surface-bar);
  }

  .failed {
    padding-bottom: var(--space-2);
    background: var(--danger-soft);
  }

  ul {
    max-height: 15vh;
    margin: var(--space-1) 0;
    padding-right: var(--space-2);
    overflow-y: auto;
    overflow-wrap: anywhere;
  }

  b {
    font-weight: 600;
  }

  div {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
  }

  .back {
    gap: 2px;
    margin-left: calc(-1 * var(--space-2));
    padding: 0 var(--space-2) 0 var(--space-1);
  }

  .reveal {
    margin-left: auto;
  }
</style>
