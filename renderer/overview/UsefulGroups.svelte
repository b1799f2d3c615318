<!-- What the useful headers of a clean hold, with a box to remove each group. -->
<script lang="ts">
  import type { Cleaning } from '../../shared/ipc/queue-channels';
  import type { UsefulGroup } from '../../shared/survey/classes';
  import { groupsInWords } from '../../shared/survey/cleaning';
  import Checkbox from '../common/Checkbox.svelte';
  import { invoke } from '../common/ipc';
  import { queue } from '../convert/queue-state.svelte';

  let { cleaning }: { cleaning: Cleaning } = $props();
  const { cleanTally, phase } = $derived(queue.status);
  const held = $derived(groupsInWords(cleanTally));
  const chosen = $derived(cleaning.useful ? held.map(([group]) => group) : (cleaning.groups ?? []));

  function choose(group: UsefulGroup, goes: boolean) {
    const groups = [...chosen.filter((each) => each !== group), ...(goes ? [group] : [])];
    void invoke('queue:cleaning', { ...cleaning, useful: false, groups });
  }
</script>

{#if held.length > 0}
  <fieldset disabled={phase !== 'idle' && phase !== 'planning'}>
    <legend class="muted small">Useful headers. One goes when all that it holds is ticked.</legend>
    {#each held as [group, words] (group)}
      <Checkbox bind:checked={() => chosen.includes(group), (goes) => choose(group, goes)} label={words} />
    {/each}
  </fieldset>
{/if}

<style>
  fieldset {
    display: grid;
    gap: var(--space-1);
  }

  legend {
    margin-bottom: var(--space-1);
    padding: 0;
  }
</style>
