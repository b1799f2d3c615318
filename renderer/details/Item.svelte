<!-- An entry, attribute or resource: what it is, what it says, and buttons for its bytes. -->
<script lang="ts">
  import Binary from '@lucide/svelte/icons/binary';
  import Download from '@lucide/svelte/icons/download';
  import type { Snippet } from 'svelte';
  import IconButton from '../common/IconButton.svelte';
  import { type Bytes, usePane } from './pane';

  interface Props {
    title: string;
    subtitle: string;
    /** Absent when there are none. */
    bytes?: Bytes;
    damaged?: boolean;
    /** Its colour in the picture of the file. */
    swatch?: string;
    children?: Snippet;
  }

  let { title, subtitle, bytes, damaged = false, swatch, children }: Props = $props();
  const pane = usePane();
</script>

<li aria-label={title}>
  <div class="head">
    {#if swatch}<span class="swatch" style:background={swatch}></span>{/if}
    <div class="title selectable">
      {title}
      {#if damaged}<span class="badge danger">Damaged</span>{/if}
    </div>
    {#if bytes}
      <span class="actions muted">
        <IconButton icon={Binary} label="View bytes of {bytes.title}" onclick={() => pane.view(bytes)} />
        <IconButton icon={Download} label="Save {bytes.title}" onclick={() => pane.save(bytes)} />
      </span>
    {/if}
  </div>
  <div class="body" class:indented={swatch}>
    <div class="muted small selectable">{subtitle}</div>
    {@render children?.()}
  </div>
</li>

<style>
  li {
    padding: var(--space-2) 0;
    overflow-wrap: anywhere;
    border-top: 1px solid var(--border);
  }

  .head {
    display: flex;
    align-items: flex-start;
  }

  .swatch {
    flex: none;
    width: 10px;
    height: 10px;
    margin: 4px var(--space-2) 0 0;
    border-radius: 2px;
  }

  .actions {
    --control-height: 24px;

    display: flex;
    gap: 2px;
    margin: -4px 0;
  }

  .title {
    flex: 1;
    min-width: 0;
    font-weight: 500;
  }

  .body > :global(:nth-child(2)) {
    margin-top: var(--space-1);
  }

  .indented {
    margin-left: 18px;
  }
</style>
