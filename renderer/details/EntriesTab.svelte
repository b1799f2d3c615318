<script lang="ts">
  import type { FileDescription } from '../../shared/details/description';
  import { baseName } from '../common/wording';
  import Facts from './Facts.svelte';
  import Item from './Item.svelte';
  import ItemList from './ItemList.svelte';
  import LayoutMap from './LayoutMap.svelte';
  import PreviewBox from './preview/PreviewBox.svelte';
  import { usePane } from './pane';
  import { looseRegions, partRegions, type Region } from './regions';

  let { file }: { file: FileDescription } = $props();
  const pane = usePane();

  const tables = $derived(
    file.parts.flatMap(({ path, length, headerLength }, index) =>
      headerLength > 0 ? { title: baseName(path), index, length, regions: partRegions(file, index) } : [],
    ),
  );
  const loose = $derived(looseRegions(file));
</script>

{#snippet item({ title, subtitle, length, selection, swatch, damaged, facts, isIcon }: Region)}
  <Item {title} {subtitle} {swatch} {damaged} bytes={length > 0 ? { selection, title } : undefined}>
    {#if isIcon}<PreviewBox {selection} name={title} />{:else}<Facts compact {facts} />{/if}
  </Item>
{/snippet}

{#each tables as { title, index, length, regions } (index)}
  <section>
    <div class="heading">
      <h3 class="truncate" {title}>{title}</h3>
      <button
        type="button"
        class="button quiet"
        onclick={() => pane.view({ selection: { of: 'part', index }, title })}
      >
        View all bytes
      </button>
    </div>
    <LayoutMap {regions} {length} />
    <ItemList label="Entries in {title}" items={regions} {item} />
  </section>
{/each}
{#if loose.length > 0}
  <section>
    {#if tables.length > 0}<div class="heading"><h3>Outside the table</h3></div>{/if}
    <ItemList label="Forks and other entries" items={loose} {item} />
  </section>
{:else if tables.length === 0}
  <p class="muted">This {file.kind} has no entries.</p>
{/if}

<style>
  .heading {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-height: var(--control-height);
    margin-bottom: 2px;
  }

  button {
    margin-right: -6px;
    padding: 0 6px;
    color: var(--accent-text);
    font-size: var(--text-small);
  }
</style>
