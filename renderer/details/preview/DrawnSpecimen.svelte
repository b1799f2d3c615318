<!-- Lines set in a PostScript or bitmap font, from its own glyphs. -->
<script lang="ts">
  import type { DrawnSpecimen, Glyph } from '../../../shared/details/preview/preview';

  /** Of the first line, and of the others. */
  const OUTLINE_SIZES = [28, 17];
  const LARGEST_DOUBLED = 18;

  let { specimen, small }: { specimen: DrawnSpecimen; small: boolean } = $props();
  const { lines, ascent, descent, unitsPerEm } = $derived(specimen);
  const height = $derived(ascent + descent);
  const shown = $derived(small ? [[lines[0]?.flat().slice(0, 3) ?? []]] : lines);

  /** A bitmap is scaled only by whole numbers. */
  function scaleOf(line: number) {
    if (unitsPerEm) return (OUTLINE_SIZES[line] ?? 0) / unitsPerEm;
    return line === 0 && height <= LARGEST_DOUBLED ? 2 : 1;
  }

  const widthOf = (glyphs: Glyph[]) => glyphs.reduce((sum, { advance }) => sum + advance, 0);
</script>

{#each shown as words, line (line)}
  {@const scale = scaleOf(line)}
  <div style:column-gap="{Math.round((height * scale) / 4)}px" aria-hidden="true">
    {#each words as word, index (index)}
      <svg
        width={widthOf(word) * scale}
        height={height * scale}
        shape-rendering={unitsPerEm ? undefined : 'crispEdges'}
      >
        {#each word as { path }, at (at)}
          <path
            d={path}
            transform="scale({scale} {-scale}) translate({widthOf(word.slice(0, at))} {-ascent})"
          />
        {/each}
      </svg>
    {/each}
  </div>
{/each}

<style>
  div {
    display: flex;
    flex-wrap: wrap;
  }

  div + div {
    margin-top: var(--space-1);
  }

  svg {
    overflow: visible;
    fill: currentColor;
  }
</style>
