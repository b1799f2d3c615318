<!-- Labels with their values. A value with no label takes the whole width. -->
<script lang="ts">
  import type { Fact } from '../../shared/details/wording';

  let { facts, compact = false }: { facts: Fact[]; compact?: boolean } = $props();
  const labelled = $derived(facts.filter(([label]) => label !== ''));
</script>

{#if labelled.length > 0}
  <dl class="selectable" class:compact>
    {#each labelled as [label, value], index (index)}
      <dt class="muted">{label}</dt>
      <dd>{value}</dd>
    {/each}
  </dl>
{/if}
{#each facts as [label, value], index (index)}
  {#if label === ''}<p class="selectable" class:compact>{value}</p>{/if}
{/each}

<style>
  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 6px var(--space-3);
    margin: 0;
  }

  .compact {
    row-gap: 1px;
    font-size: var(--text-small);
  }

  dd,
  p {
    margin: 0;
    overflow-wrap: anywhere;
    tab-size: 4;
    white-space: pre-wrap;
  }
</style>
