<!-- The resources of one type. Nothing in it is drawn or read until it is open. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { contentFacts, flagList } from '../../shared/details/wording';
  import { totalLength } from '../../shared/model/bytes';
  import { counted, formatSize, printable } from '../../shared/model/text';
  import { formatCount } from '../common/wording';
  import Facts from './Facts.svelte';
  import Item from './Item.svelte';
  import ItemList from './ItemList.svelte';
  import { usePane } from './pane';
  import Thumbnails from './preview/Thumbnails.svelte';
  import type { ResourceGroup } from './resource-types';

  let { group, startsOpen }: { group: ResourceGroup; startsOpen: boolean } = $props();

  const pane = usePane();
  let isOpen = $derived(startsOpen);
  const type = $derived(printable(group.type));
</script>

{#snippet item({ id, name, length, flags, damaged, content, index }: ResourceGroup['members'][number])}
  {@const selection = { of: 'resource', index } as const}
  <Item
    title={name ? `${id} “${printable(name)}”` : String(id)}
    subtitle={[counted(length, 'byte'), flagList(flags)].filter(Boolean).join(' · ')}
    bytes={length > 0 ? { selection, title: `${type.trim()} ${id}` } : undefined}
    {damaged}
  >
    {#if content}
      <Facts compact facts={contentFacts(content)} />
      {#if content.kind !== 'version' && length > 0}
        <button
          type="button"
          class="link small"
          onclick={() => pane.enlarge({ selection, title: `${type.trim()} ${id}` })}
        >
          Open as text
        </button>
      {/if}
    {/if}
  </Item>
{/snippet}

<li>
  <button type="button" class="type" aria-expanded={isOpen} onclick={() => (isOpen = !isOpen)}>
    <ChevronRight size={14} />
    <code>{type}</code>
    <span class="title truncate muted">{group.title}</span>
    {#if group.members.some(({ damaged }) => damaged)}<span class="badge danger">Damaged</span>{/if}
    <span class="muted small">
      {formatCount(group.members.length)} · {formatSize(totalLength(group.members))}
    </span>
  </button>
  {#if isOpen && group.hasThumbnails}
    <Thumbnails label="Resources of type {type}" resources={group.members} />
  {:else if isOpen}
    <div class="members"><ItemList label="Resources of type {type}" items={group.members} {item} /></div>
  {/if}
</li>

<style>
  li {
    border-top: 1px solid var(--border);
  }

  /* It stays in view, so that a long run of resources can be closed from anywhere. */
  .type {
    position: sticky;
    z-index: 1;
    top: calc(-1 * var(--space-2));
    display: flex;
    align-items: center;
    gap: 6px;
    width: 100%;
    height: 30px;
    padding: 0 var(--space-1) 0 0;
    border: 0;
    background: var(--surface);
    text-align: left;
    white-space: nowrap;
  }

  .type:hover {
    background: var(--surface-hover);
  }

  .type[aria-expanded='true'] > :global(svg) {
    rotate: 90deg;
  }

  code {
    font-weight: 600;
    white-space: pre;
  }

  .title {
    flex: 1;
  }

  .members {
    margin-left: 20px;
  }
</style>
