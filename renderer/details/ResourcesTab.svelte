<script lang="ts">
  import type { FileDescription } from '../../shared/details/description';
  import type { Preview } from '../../shared/details/preview/preview';
  import { resourceSummary } from '../../shared/details/wording';
  import ItemList from './ItemList.svelte';
  import { usePane } from './pane';
  import { groupByType, type ResourceGroup, thumbnailTypesOf } from './resource-types';
  import ResourceType from './ResourceType.svelte';

  /** With no more than this, every type starts open. Those with thumbnails always do. */
  const FEW = 16;

  let { file, preview }: { file: FileDescription; preview: Promise<Preview> | undefined } = $props();
  const pane = usePane();
  const drawnTypes = $derived(thumbnailTypesOf(preview));
</script>

{#snippet item(group: ResourceGroup)}
  <ResourceType {group} startsOpen={group.hasThumbnails || file.resources.length <= FEW} />
{/snippet}

<section>
  <p class="muted">{resourceSummary(file)}</p>
  {#if file.resources.length > 0}
    {#await drawnTypes then types}
      <ItemList label="Resource types" items={groupByType(file.resources, types)} {item} />
    {/await}
  {:else if file.resourceFork.length > 0}
    <button
      type="button"
      class="button"
      onclick={() => pane.view({ selection: { of: 'resourceFork' }, title: 'Resource fork' })}
    >
      View its bytes
    </button>
  {/if}
</section>

<style>
  p {
    margin-bottom: var(--space-2);
  }
</style>
