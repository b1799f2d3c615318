<script lang="ts">
  interface Props {
    bytes: Uint8Array;
    mediaType: string;
    name: string;
    small: boolean;
  }

  /** An icon, cursor or pattern is shown at twice its size. */
  const LARGEST_DOUBLED = { small: 32, large: 64 };

  let { bytes, mediaType, name, small }: Props = $props();
  let [width, height] = $state([0, 0]);
  let isBroken = $state(false);
  const isDoubled = $derived(
    width > 0 && Math.max(width, height) <= LARGEST_DOUBLED[small ? 'small' : 'large'],
  );

  // In an image element, an SVG runs no script and loads nothing.
  function load(image: HTMLImageElement) {
    const address = (image.src = URL.createObjectURL(new Blob([new Uint8Array(bytes)], { type: mediaType })));
    return () => URL.revokeObjectURL(address);
  }
</script>

{#if isBroken}
  <p class="muted small">{small ? 'Damaged' : 'The picture is damaged, and cannot be shown.'}</p>
{:else}
  <div class:frame={!small} class:small>
    <img
      {@attach load}
      alt={name}
      title={small ? undefined : `${width}×${height}`}
      draggable="false"
      decoding="async"
      class:doubled={isDoubled}
      style:width={isDoubled ? `${width * 2}px` : undefined}
      bind:naturalWidth={width}
      bind:naturalHeight={height}
      onerror={() => (isBroken = true)}
    />
  </div>
{/if}

<style>
  .frame {
    display: flex;
    justify-content: center;
    align-items: center;
    padding: var(--space-2);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-bar);
  }

  .small {
    display: contents;
  }

  /* A light grey shows black, white and transparent pixels in both themes. */
  img {
    min-width: 0;
    max-width: 100%;
    max-height: var(--preview-height, 32vh);
    background: repeating-conic-gradient(#dfe2e7 0 25%, #eceef1 0 50%) 0 0 / 8px 8px;
    object-fit: contain;
  }

  .doubled {
    image-rendering: pixelated;
  }
</style>
