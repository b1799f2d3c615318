<script lang="ts">
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import type { Cleaning } from '../../shared/ipc/queue-channels';
  import Checkbox from '../common/Checkbox.svelte';
  import IconButton from '../common/IconButton.svelte';
  import { invoke } from '../common/ipc';

  let { cleaning, onoptions }: { cleaning: Cleaning; onoptions: () => void } = $props();
  const change = (changes: Partial<Cleaning>) => invoke('queue:cleaning', { ...cleaning, ...changes });
</script>

<div role="group" aria-label="Also remove">
  <span class="muted">Also remove</span>
  <Checkbox bind:checked={() => cleaning.dsStore, (dsStore) => change({ dsStore })} label=".DS_Store files" />
  <Checkbox
    bind:checked={() => cleaning.litter ?? false, (litter) => change({ litter })}
    label="Spotlight and other litter"
  />
  <Checkbox
    bind:checked={() => cleaning.inArchives ?? false, (inArchives) => change({ inArchives })}
    label="Inside zips"
  />
  <Checkbox bind:checked={() => cleaning.useful, (useful) => change({ useful })} label="Useful ones too" />
  <span class="options"><IconButton icon={SlidersHorizontal} label="Options" onclick={onoptions} /></span>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-4);
  }

  .options {
    margin-left: auto;
  }
</style>
