<script lang="ts">
  import type { AttributeDescription, FileDescription } from '../../shared/details/description';
  import { attributeFacts } from '../../shared/details/wording';
  import { attributeTitle, type FinderTag } from '../../shared/formats/attribute-values/decode';
  import { counted, printable } from '../../shared/model/text';
  import Facts from './Facts.svelte';
  import Item from './Item.svelte';
  import ItemList from './ItemList.svelte';

  const TAG_COLOURS: Record<FinderTag['colour'], string> = {
    none: 'transparent',
    grey: '#8e8e93',
    green: '#34c759',
    purple: '#af52de',
    blue: '#007aff',
    yellow: '#ffcc00',
    red: '#ff3b30',
    orange: '#ff9500',
  };

  let { file }: { file: FileDescription } = $props();
</script>

{#snippet item({ name, length, value }: AttributeDescription)}
  {@const known = attributeTitle(name)}
  {@const title = known ?? printable(name)}
  <Item
    {title}
    subtitle={counted(length, 'byte') + (known ? ` in ${name}` : '')}
    bytes={length > 0 ? { selection: { of: 'attribute', name }, title } : undefined}
  >
    {#if value.kind === 'tags'}
      <div class="tags selectable">
        {#each value.tags as { name, colour }, index (index)}
          <span class="tag">
            <span class="dot" role="img" aria-label="Colour: {colour}" style:background={TAG_COLOURS[colour]}
            ></span>
            {printable(name)}
          </span>
        {/each}
      </div>
    {:else}
      <Facts compact facts={attributeFacts(value)} />
    {/if}
  </Item>
{/snippet}

{#if file.attributes.length > 0}
  <section>
    <p class="summary muted">{counted(file.attributes.length, 'extended attribute')}</p>
    <ItemList label="Attributes" items={file.attributes} {item} />
  </section>
{:else}
  <p class="muted">This {file.kind} has no extended attributes, such as Finder tags or a download record.</p>
{/if}

<style>
  .summary {
    margin-bottom: var(--space-2);
  }

  .tags {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
  }

  .tag {
    display: inline-flex;
    align-items: center;
    gap: 5px;
    padding: 1px var(--space-2) 1px 6px;
    border: 1px solid var(--border);
    border-radius: 10px;
    font-size: var(--text-small);
    overflow-wrap: anywhere;
  }

  .dot {
    flex: none;
    width: 10px;
    height: 10px;
    border-radius: 50%;
    box-shadow: inset 0 0 0 1px rgb(128 134 148 / 55%);
  }
</style>
