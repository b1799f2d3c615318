<script lang="ts">
  import type { FileDescription } from '../../shared/details/description';
  import { type Fact, infoFacts, looksEmptyNote } from '../../shared/details/wording';
  import { printable } from '../../shared/model/text';
  import Facts from './Facts.svelte';

  let { file, onchecksums }: { file: FileDescription; onchecksums: () => Promise<void> } = $props();

  let isSumming = $state(false);
  const note = $derived(looksEmptyNote(file));
  const forks = $derived(
    Object.entries({ Data: file.dataFork, Resource: file.resourceFork }).filter(
      ([, { length }]) => length > 0,
    ),
  );
  const paths = $derived(
    file.parts.length > 0 ? [...new Set(file.parts.map(({ path }) => path))] : [file.source],
  );

  async function sum() {
    isSumming = true;
    await onchecksums().finally(() => (isSumming = false));
  }
</script>

{#if note}<p class="muted small">{note}</p>{/if}
<Facts facts={infoFacts(file)} />
<section>
  <h3>Stored in</h3>
  <Facts compact facts={paths.map((path): Fact => ['', printable(path)])} />
</section>
{#if forks.length > 0}
  <section>
    <h3>SHA-256 of the forks</h3>
    {#if file.dataFork.sha256}
      <div class="mono">
        <Facts compact facts={forks.map(([label, { sha256 }]): Fact => [label, sha256 ?? ''])} />
      </div>
    {:else}
      <button type="button" class="button" disabled={isSumming} onclick={sum}>
        {isSumming ? 'Calculating…' : 'Calculate'}
      </button>
    {/if}
  </section>
{/if}

<style>
  section {
    padding-top: var(--space-3);
    border-top: 1px solid var(--border);
  }

  h3 {
    margin-bottom: var(--space-1);
  }

  .mono :global(dt) {
    font-family: var(--font);
  }
</style>
