<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import type { QueueRow } from '../../shared/ipc/queue-channels';
  import { isSalvageable, isUnfinished } from '../../shared/ipc/queue-rows';
  import { printable } from '../../shared/model/text';
  import { invoke } from '../common/ipc';
  import { withoutFlags } from '../common/wording';
  import { queue } from './queue-state.svelte';

  let { row }: { row: QueueRow } = $props();
  const error = $derived(row.result.status === 'failed' ? row.result.error : undefined);
  const disabled = $derived(!queue.status.can.edit);
</script>

<section aria-label="Selected item" class:failed={error}>
  {#if error}
    <p class="selectable small"><b>{printable(error.message)}</b> {withoutFlags(error.advice)}</p>
  {/if}
  <div>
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
    <button class="button quiet reveal" onclick={() => invoke('queue:show-in-folder', row.id)}>
      <FolderOpen size={15} />Show in folder
    </button>
  </div>
</section>

<style>
  section {
    padding: var(--space-1) var(--space-1) var(--space-1) var(--space-3);
    border-top: 1px solid var(--border);
  }

  .failed {
    padding-block: var(--space-2);
    background: var(--danger-soft);
  }

  p {
    margin: 0 var(--space-2) var(--space-2) 0;
    overflow-wrap: anywhere;
  }

  b {
    font-weight: 600;
  }

  div {
    display: flex;
    gap: 6px;
  }

  .reveal {
    margin-left: auto;
    padding: 0 var(--space-2);
  }
</style>
