<script lang="ts">
  import type { Selection } from '../../shared/details/description';
  import { describeError } from '../common/wording';
  import IconCanvas from './IconCanvas.svelte';
  import { usePane } from './pane';

  const LARGEST_SHOWN = 128;

  let { selection }: { selection: Selection } = $props();
  const pane = usePane();
  const loading = $derived(pane.icons(selection));
</script>

{#await loading then images}
  {#if images.length === 0}
    <p class="muted small">It holds no picture that can be drawn.</p>
  {:else}
    <div class="gallery">
      {#each images as image, index (index)}
        {@const measure = `${image.width}×${image.height}`}
        {@const depth = image.encoding === 'png' ? 'PNG' : `${image.depth}-bit`}
        <figure class:alone={images.length === 1}>
          <div class="backdrop">
            <IconCanvas
              {image}
              size={Math.min(LARGEST_SHOWN, image.height * (images.length === 1 ? 2 : 1))}
              label="{image.type} icon, {measure}"
            />
          </div>
          <figcaption class="muted">{measure}<br />{depth}</figcaption>
        </figure>
      {/each}
    </div>
  {/if}
{:catch error}
  <p class="muted small">{describeError(error)}</p>
{/await}

<style>
  .gallery {
    display: flex;
    flex-wrap: wrap;
    align-items: flex-end;
    gap: var(--space-2);
  }

  figure {
    display: grid;
    justify-items: center;
    gap: 2px;
    margin: 0;
  }

  .alone {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  .alone figcaption {
    text-align: left;
  }

  /* A light grey shows black, white and transparent pixels in both themes. */
  .backdrop {
    padding: var(--space-1);
    border-radius: 4px;
    background: repeating-conic-gradient(#c6cad2 0 25%, #d9dce2 0 50%) 0 0 / 8px 8px;
  }

  figcaption {
    font-size: 11px;
    line-height: 1.2;
    text-align: center;
  }
</style>
