<!-- One usable copy at full size, with a choice among the others and a button that saves it. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Selection } from '../../../shared/details/description';
  import type { Preview } from '../../../shared/details/preview/preview';
  import { printable } from '../../../shared/model/text';
  import { describeError } from '../../common/wording';
  import { usePane } from '../pane';
  import Content from './Content.svelte';

  interface Props {
    /** Missing for the whole file. */
    selection?: Selection;
    /** Its usual preview, where that has been read already. */
    first?: Preview;
    name: string;
  }

  let { selection, first, name }: Props = $props();
  const pane = usePane();

  let preview = $derived(first);
  let problem = $state('');
  let lastAsked = 0;

  async function load(copy?: number) {
    const asked = ++lastAsked;
    try {
      const answer = await pane.preview(selection, copy);
      if (asked === lastAsked) [preview, problem] = [answer, ''];
    } catch (error) {
      problem = describeError(error);
    }
  }

  $effect(() => {
    if (!first) void load();
  });
</script>

<div class="box">
  {#if preview}
    {@const { copies, index, shown, notes } = preview}
    {#key shown}
      {#if shown}<Content {shown} name={printable(name)} />{/if}
    {/key}
    {#each notes as note, at (at)}<p class="muted small selectable">{printable(note)}</p>{/each}
    {#if copies.length > 0}
      <div class="bar small">
        {#if copies.length > 1}
          <select
            aria-label="Copy to show"
            value={index}
            onchange={({ currentTarget }) => load(Number(currentTarget.value))}
          >
            {#each copies as { stem, extension }, at (at)}
              <option value={at}>{printable(stem + extension)}</option>
            {/each}
          </select>
        {/if}
        <button
          type="button"
          class="button quiet"
          onclick={() => preview && pane.saveCopy(selection, preview)}
        >
          <Download size={14} />Save as {printable(copies[index]?.extension || 'a copy')}
        </button>
      </div>
    {:else if selection && notes.length === 0}
      <p class="muted small">It holds nothing that can be shown.</p>
    {/if}
  {/if}
  {#if problem}<p class="muted small" role="alert">{problem}</p>{/if}
</div>

<style>
  .box {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    overflow-wrap: anywhere;
  }

  .bar {
    --control-height: 24px;

    display: flex;
    justify-content: flex-end;
    gap: var(--space-2);
  }

  select {
    flex: 1;
  }

  button {
    padding: 0 6px;
    color: var(--accent-text);
  }
</style>
