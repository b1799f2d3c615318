<!-- One resource at full size. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Dialog from '../../common/Dialog.svelte';
  import { type Bytes, usePane } from '../pane';
  import PreviewBox from './PreviewBox.svelte';

  let { bytes, onclose, children }: { bytes: Bytes; onclose: () => void; children: Snippet } = $props();
  const pane = usePane();
</script>

<Dialog title={bytes.title} width={640} {onclose}>
  {#if bytes.subtitle}<p class="muted small selectable">{bytes.subtitle}</p>{/if}
  <div><PreviewBox selection={bytes.selection} name={bytes.title} /></div>
  {@render children()}
  {#snippet actions()}
    <button type="button" class="button" onclick={() => pane.view(bytes)}>View bytes</button>
    <button type="button" class="button" onclick={() => pane.save(bytes)}>Save bytes</button>
    <button type="submit" class="button primary">Done</button>
  {/snippet}
</Dialog>

<style>
  div {
    --preview-height: calc(100vh - 260px);
  }

  p {
    overflow-wrap: anywhere;
  }
</style>
