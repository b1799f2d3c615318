<!-- After a batch: what was done, what needs attention, and where the result is. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Undo from '@lucide/svelte/icons/undo-2';
  import X from '@lucide/svelte/icons/x';
  import type { Ending } from '../../shared/ipc/queue-channels';
  import { counted, printable } from '../../shared/model/text';
  import { concernsOf } from '../../shared/purposes/outcome-text';
  import IconButton from '../common/IconButton.svelte';
  import { invoke } from '../common/ipc';
  import { withoutFlags } from '../common/wording';
  import { whatWasDone, whereItIs } from './ending-text';
  import { list } from './list-state.svelte';
  import { isSame, proofsInWords } from './proof-text';
  import ProofsDialog from './ProofsDialog.svelte';
  import { queue } from './queue-state.svelte';

  let { ending }: { ending: Ending } = $props();
  let showsProofs = $state(false);
  const { place, cause, proofs, bag } = $derived(ending);
  const concerns = $derived(concernsOf(ending.tally, queue.kind));
  const isWell = $derived(
    !ending.cancelled && !concerns.some(({ isGrave }) => isGrave) && (proofs ?? []).every(isSame),
  );
</script>

<section aria-label="Result" class:well={isWell}>
  {#if isWell}<CircleCheck size={22} />{:else}<TriangleAlert size={22} />{/if}
  <div class="text" role="alert">
    <p>
      <b>{whatWasDone(ending, queue.kind)}</b>
      {#each concerns as { text, filter } (filter)}
        <button class="link" onclick={() => list.narrow({ filter, search: '' })}>{text}</button>
      {/each}
    </p>
    {#if proofs}<p>
        <button class="link" onclick={() => (showsProofs = true)}>{proofsInWords(proofs)}</button>
      </p>{/if}
    {#if bag?.oddNames}
      <p class="small">
        Some BagIt programs misread {counted(bag.oddNames, 'path')} in it, with a % or a line break.
      </p>
    {/if}
    {#if cause}<p class="small selectable">{printable(cause.message)} {withoutFlags(cause.advice)}</p>{/if}
    {#if place}<p class="muted small truncate selectable" title={printable(place)}>
        {whereItIs(ending, place)}
      </p>{/if}
  </div>
  {#if place}
    <button class="button" onclick={() => invoke('app:show-in-folder', place)}>
      <FolderOpen size={15} />Show
    </button>
  {/if}
  {#if ending.canUndo}
    <button class="button" onclick={() => queue.undo()}><Undo size={14} />Undo</button>
  {/if}
  <IconButton icon={X} label="Dismiss" onclick={() => invoke('queue:dismiss-ending')} />
</section>
{#if proofs && showsProofs}<ProofsDialog {proofs} onclose={() => (showsProofs = false)} />{/if}

<style>
  section {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border-top: 1px solid var(--border);
    background: var(--warning-soft);
  }

  section > :global(svg) {
    color: var(--warning);
  }

  .well {
    background: var(--success-soft);
  }

  .well > :global(svg) {
    color: var(--success);
  }

  .text {
    flex: 1;
    min-width: 0;
    margin-left: var(--space-1);
  }

  b {
    font-weight: 600;
  }

  .link {
    margin-right: var(--space-2);
    text-align: left;
    text-decoration: underline;
  }
</style>
