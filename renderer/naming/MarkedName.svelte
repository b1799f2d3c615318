<!-- A name on disk, with the characters that differ from the file's own name marked. -->
<script lang="ts">
  import type { NameRun } from '../../shared/details/name-changes';
  import { printable } from '../../shared/model/text';

  let { runs }: { runs: NameRun[] } = $props();
</script>

<span class="name">
  {#each runs as { text, change }, index (index)}
    <svelte:element this={change === 'replaced' ? 'mark' : 'span'} class={change}>
      {printable(text)}
    </svelte:element>
  {/each}
</span>

<style>
  .name {
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  mark {
    padding: 0 1px;
    border-radius: 2px;
    background: var(--warning-soft);
    box-shadow: 0 1px 0 var(--warning);
    color: var(--warning);
    font-weight: 600;
  }

  .case {
    text-decoration: underline dotted var(--warning);
    text-underline-offset: 3px;
  }

  .added {
    color: var(--text-muted);
  }
</style>
