<!-- A grid of resources. Only the blocks near the view have tiles, so thousands cost no more than a few. -->
<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import type { ResourceGroup } from '../resource-types';
  import Thumbnail from './Thumbnail.svelte';

  const COLUMNS = 3;
  const BLOCK = COLUMNS * 4;
  const ROW_HEIGHT = 104;

  interface Props {
    label: string;
    resources: ResourceGroup['members'];
    showsType?: boolean;
  }

  let { label, resources, showsType = false }: Props = $props();

  const near = new SvelteSet<number>();
  const starts = $derived(Array.from({ length: Math.ceil(resources.length / BLOCK) }, (_, at) => at * BLOCK));

  function watchBlocks(list: HTMLElement) {
    const blocks = new Map([...list.children].map((block, at) => [block, starts[at] ?? 0]));
    const observer = new IntersectionObserver(
      (changes) => {
        for (const { target, isIntersecting } of changes)
          near[isIntersecting ? 'add' : 'delete'](blocks.get(target) ?? 0);
      },
      // The margin lets Tab reach the next block.
      { root: list.closest('[role=tabpanel]'), rootMargin: `${ROW_HEIGHT * 2}px 0px` },
    );
    blocks.forEach((_, block) => observer.observe(block));
    return () => observer.disconnect();
  }
</script>

<div role="group" aria-label={label} {@attach watchBlocks}>
  {#each starts as start (start)}
    {@const block = resources.slice(start, start + BLOCK)}
    <ul
      style:grid-template-columns="repeat({COLUMNS}, minmax(0, 1fr))"
      style:height="{Math.ceil(block.length / COLUMNS) * ROW_HEIGHT}px"
    >
      {#if near.has(start)}
        {#each block as resource (resource.index)}<Thumbnail {resource} {showsType} />{/each}
      {/if}
    </ul>
  {/each}
</div>

<style>
  ul {
    display: grid;
    grid-auto-rows: minmax(0, 1fr);
    column-gap: var(--space-2);
    contain: size layout;
  }
</style>
