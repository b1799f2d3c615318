<!-- A text, picture, specimen or sound. `small` is for a thumbnail. -->
<script lang="ts">
  import type { Shown } from '../../../shared/details/preview/preview';
  import { printableLines } from '../../../shared/details/wording';
  import DrawnSpecimen from './DrawnSpecimen.svelte';
  import FontSpecimen from './FontSpecimen.svelte';
  import Picture from './Picture.svelte';
  import Player from './Player.svelte';
  import { styledPage } from './styled-page';

  let { shown, name, small = false }: { shown: Shown; name: string; small?: boolean } = $props();
</script>

{#if shown.as === 'image'}
  <Picture {...shown} {name} {small} />
{:else if shown.as === 'sound'}
  <Player bytes={shown.bytes} {name} {small} />
{:else}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div
    class="sheet"
    class:small
    class:paper={shown.as === 'page'}
    role="group"
    aria-label="{shown.as === 'font' || shown.as === 'glyphs' ? 'Specimen' : 'Text'} of {name}"
    tabindex={small ? undefined : 0}
  >
    {#if shown.as === 'text'}
      <p class="text selectable">{printableLines(shown.text.replaceAll('\f', '\n'))}</p>
    {:else if shown.as === 'page'}
      <div
        class="text page selectable"
        {@attach (page) => page.replaceChildren(...styledPage(shown.html))}
      ></div>
    {:else if shown.as === 'font'}
      <FontSpecimen {...shown} {small} />
    {:else}
      <DrawnSpecimen specimen={shown} {small} />
    {/if}
  </div>
{/if}

<style>
  .sheet:not(.small) {
    max-height: var(--preview-height, 32vh);
    padding: var(--space-2) var(--space-3);
    overflow: hidden auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-bar);
    outline-offset: -2px;
  }

  .sheet.small {
    max-width: 100%;
    max-height: 100%;
    overflow: hidden;
  }

  /* Its colours were chosen for a white page. */
  .sheet.paper {
    background: #fff;
    color: #000;
  }

  .text {
    font-size: var(--text-small);
    tab-size: 4;
    white-space: pre-wrap;
  }

  /* A Mac's point was one pixel, and a page's is a third more. */
  .page {
    zoom: 0.85;
  }

  .page :global(img) {
    display: block;
    max-width: 100%;
    margin: 0 auto 1em;
  }
</style>
