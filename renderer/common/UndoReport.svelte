<script lang="ts">
  import type { UndoResult } from '../../shared/model/history';
  import { counted, printable } from '../../shared/model/text';
  import Banner from './Banner.svelte';

  const MAX_LISTED = 200;

  let { result, ondismiss }: { result: UndoResult; ondismiss: () => void } = $props();
  const left = $derived(result.leftAlone);
</script>

<Banner tone={left.length > 0 ? 'warning' : 'info'} {ondismiss}>
  Undid {counted(result.restored, 'item')}.
  {#if left.length > 0}
    Left {counted(left.length, 'item')} alone:
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <ul tabindex="0" class="small">
      {#each left.slice(0, MAX_LISTED) as item (item)}
        <li><b>{printable(item.path)}</b>: {printable(item.reason)}</li>
      {/each}
      {#if left.length > MAX_LISTED}<li>…</li>{/if}
    </ul>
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
