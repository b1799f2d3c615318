<script lang="ts">
  import { itemsInWords, type UndoResult } from '../../shared/model/history';
  import { counted, printable } from '../../shared/model/text';
  import Banner from './Banner.svelte';

  const MAX_LISTED = 200;

  let { result, ondismiss }: { result: UndoResult; ondismiss: () => void } = $props();
  const { leftAlone, missingOutputs = [] } = $derived(result);
</script>

{#snippet list(items: { path: string; reason?: string }[])}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <ul tabindex="0" class="small">
    {#each items.slice(0, MAX_LISTED) as item (item)}
      <li><b>{printable(item.path)}</b>{item.reason ? `: ${printable(item.reason)}` : ''}</li>
    {/each}
    {#if items.length > MAX_LISTED}<li>…</li>{/if}
  </ul>
{/snippet}

<Banner tone={leftAlone.length + missingOutputs.length > 0 ? 'warning' : 'info'} {ondismiss}>
  Undid {itemsInWords(result.restored, result.written)}.
  {#if leftAlone.length > 0}
    Left {counted(leftAlone.length, 'item')} alone:
    {@render list(leftAlone)}
  {/if}
  {#if missingOutputs.length > 0}
    {counted(missingOutputs.length, 'converted file')} had been moved or deleted, and may still be elsewhere:
    {@render list(missingOutputs.map((path) => ({ path })))}
  {/if}
</Banner>

<style>
  ul {
    max-height: 72px;
    margin-top: var(--space-1);
    overflow-y: auto;
  }

  b {
    font-weight: 500;
  }
</style>
