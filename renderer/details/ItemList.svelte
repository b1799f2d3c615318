<!-- A file may list thousands of things, so they are shown a batch at a time. -->
<script lang="ts" generics="Value">
  import type { Snippet } from 'svelte';
  import { formatCount } from '../common/wording';

  const BATCH = 100;

  let { label, items, item }: { label: string; items: Value[]; item: Snippet<[Value]> } = $props();
  let shown = $state(BATCH);
</script>

<ul aria-label={label}>
  {#each items.slice(0, shown) as value, index (index)}{@render item(value)}{/each}
</ul>
{#if items.length > shown}
  <button type="button" class="button" onclick={() => (shown += BATCH)}>
    Show more ({formatCount(items.length - shown)} left)
  </button>
{/if}
