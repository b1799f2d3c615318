<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import type { DamageDescription, FileDescription } from '../../shared/details/description';
  import { damageSentence } from '../../shared/details/wording';
  import { baseName, formatCount } from '../common/wording';
  import { type Bytes, usePane } from './pane';

  const AT_FIRST = 3;

  let { file }: { file: FileDescription } = $props();
  const pane = usePane();
  let showsAll = $state(false);

  function placeOf({ path, offset, forkOffset }: DamageDescription): (Bytes & { at: number }) | undefined {
    const index = file.parts.findIndex((part) => part.path === path && part.headerLength > 0);
    if (index >= 0 && offset !== null) {
      return { selection: { of: 'part', index }, title: baseName(path), at: offset };
    }
    return forkOffset === null
      ? undefined
      : { selection: { of: 'resourceFork' }, title: 'Resource fork', at: forkOffset };
  }
</script>

{#if file.damage.length > 0}
  <section aria-label="Damage">
    <h3><CircleAlert size={15} /> Damaged, so only partly readable</h3>
    {#each showsAll ? file.damage : file.damage.slice(0, AT_FIRST) as fault, index (index)}
      {@const place = placeOf(fault)}
      <p class="selectable small">
        {damageSentence(fault)}
        {#if place}
          <button type="button" class="link" onclick={() => pane.view(place)}>
            Show byte {formatCount(place.at)}
          </button>
        {/if}
      </p>
    {/each}
    {#if file.damage.length > AT_FIRST}
      <button type="button" class="link small" onclick={() => (showsAll = !showsAll)}>
        {showsAll ? 'Show fewer' : `Show all ${file.damage.length}`}
      </button>
    {/if}
  </section>
{/if}

<style>
  section {
    display: grid;
    justify-items: start;
    gap: var(--space-1);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--danger-soft);
    overflow-wrap: anywhere;
  }

  h3 {
    display: flex;
    align-items: center;
    gap: 6px;
    color: var(--danger);
  }

  button {
    text-decoration: underline;
  }
</style>
