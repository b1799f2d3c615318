<script lang="ts" module>
  /** Tiles are read a few at a time, so one that has scrolled away by its turn costs nothing. */
  const LANES = 6;
  const lanes: Promise<unknown>[] = [];
</script>

<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Preview } from '../../../shared/details/preview/preview';
  import { flagList } from '../../../shared/details/wording';
  import { counted, printable } from '../../../shared/model/text';
  import IconButton from '../../common/IconButton.svelte';
  import { type Bytes, usePane } from '../pane';
  import type { ResourceGroup } from '../resource-types';
  import Content from './Content.svelte';

  let { resource, showsType }: { resource: ResourceGroup['members'][number]; showsType: boolean } = $props();
  const pane = usePane();

  const { type, id, name, index, length, flags, damaged } = $derived(resource);
  const title = $derived(`${printable(type).trim()} ${id}`);
  const bytes: Bytes = $derived({
    selection: { of: 'resource', index },
    title,
    subtitle: [name && `“${printable(name)}”`, counted(length, 'byte'), flagList(flags)]
      .filter(Boolean)
      .join(' · '),
  });
  const caption = $derived(
    [showsType ? title : id, name && printable(name)].filter((part) => part !== null).join(' '),
  );
  let preview = $state.raw<Preview>();

  $effect(() => {
    const { selection } = bytes;
    let isWanted = true;
    const lane = index % LANES;
    lanes[lane] = Promise.resolve(lanes[lane]).then(async () => {
      if (!isWanted) return;
      // The tile's dialog gives the cause.
      preview = await pane.preview(selection).catch(() => ({ copies: [], index: 0, notes: [] }));
    });
    return () => (isWanted = false);
  });

  function save() {
    return preview?.copies.length ? pane.saveCopy(bytes.selection, preview) : pane.save(bytes);
  }
</script>

<li aria-label={title}>
  <div class="tile">
    <button
      type="button"
      class="open"
      aria-label="Open {title}"
      title={bytes.subtitle}
      onclick={() => pane.enlarge(bytes)}
    ></button>
    {#if preview?.shown}
      <Content shown={preview.shown} name={title} small />
    {:else if damaged}
      <span class="badge danger">Damaged</span>
    {:else if preview}
      <span class="muted small">{length === 0 ? 'Empty' : 'No preview'}</span>
    {/if}
  </div>
  <div class="caption muted small">
    <span class="truncate">{caption}</span>
    <IconButton icon={Download} label="Save {title}" onclick={save} />
  </div>
</li>

<style>
  .tile {
    --preview-height: 68px;

    position: relative;
    display: flex;
    align-items: center;
    justify-content: center;
    height: 76px;
    padding: 3px;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-bar);
  }

  .tile:hover {
    border-color: var(--accent-text);
  }

  .open {
    position: absolute;
    inset: 0;
    border: 0;
    border-radius: inherit;
    background: none;
  }

  .caption {
    --control-height: 24px;

    display: flex;
    align-items: center;
    justify-content: space-between;
    padding-left: 2px;
  }
</style>
