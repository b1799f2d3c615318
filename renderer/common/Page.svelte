<!-- A scrolling screen with one column. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  let { children }: { children: Snippet } = $props();
</script>

<div class="scroller"><div class="column">{@render children()}</div></div>

<style>
  .scroller {
    overflow-y: auto;
  }

  .column {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
    max-width: 820px;
    margin: 0 auto;
    padding: var(--space-5);
  }
</style>
