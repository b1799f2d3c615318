<script lang="ts">
  import type { FileDescription } from '../../shared/details/description';
  import { resourceSummary } from '../../shared/details/wording';
  import ItemList from './ItemList.svelte';
  import { usePane } from './pane';
  import { groupByType, type ResourceGroup } from './resource-types';
  import ResourceType from './ResourceType.svelte';

  /** With no more than this, every type starts open. */
  const FEW = 16;

  let { file }: { file: FileDescription } = $props();
  const pane = usePane();
  const groups = $derived(groupByType(file.resources));
</script>

{#snippet item(group: ResourceGroup)}
  <ResourceType {group} startsOpen={file.resources.length <= FEW} />
{/snippet}

<section>
  <p class="muted">{resourceSummary(file)}</p>
  {#if groups.length > 0}
    <ItemList label="Resource types" items={groups} {item} />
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
