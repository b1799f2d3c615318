<!-- Lines set in a TrueType or OpenType font, which is loaded only for as long as they are shown. -->
<script lang="ts">
  let { bytes, lines, small }: { bytes: Uint8Array; lines: string[]; small: boolean } = $props();

  const id = $props.id();
  const family = `specimen-${id}`;
  const face = $derived(new FontFace(family, new Uint8Array(bytes)));

  $effect(() => {
    const added = face;
    document.fonts.add(added);
    return () => document.fonts.delete(added);
  });
</script>

{#await face.load() then}
  {#each small ? [lines[0]?.slice(0, 3)] : lines as line, index (index)}
    <p class:first={index === 0} style:font-family={family}>{line}</p>
  {/each}
{:catch}
  <span class="muted small">{small ? 'Not shown' : 'The window cannot load this font.'}</span>
{/await}

<style>
  p {
    font-size: 17px;
    line-height: 1.25;
  }

  .first {
    font-size: 28px;
  }

  p + p {
    margin-top: var(--space-1);
  }
</style>
