<script lang="ts">
  import type { LastCopy } from '../../shared/model/history';
  import { counted, printable } from '../../shared/model/text';
  import Dialog from '../common/Dialog.svelte';
  import { invoke } from '../common/ipc';
  import { baseName, formatCount } from '../common/wording';

  interface Props {
    lastCopies: LastCopy[];
    onclose: () => void;
    onforce: () => void;
  }

  const MAX_LISTED = 200;

  let { lastCopies, onclose, onforce }: Props = $props();
  const { length } = $derived(lastCopies);
</script>

<Dialog title="Kept {counted(length, 'last copy', 'last copies')}" width={560} {onclose}>
  <p>
    Nothing else holds what {length === 1 ? 'this original holds' : 'these originals hold'}. Take out what you
    need, or use Undo.
  </p>
  <ul class="card" aria-label="Last copies">
    {#each lastCopies.slice(0, MAX_LISTED) as copy (copy)}
      <li>
        <div class="text">
          <p class="truncate" title={printable(copy.path)}>{baseName(copy.path)}</p>
          <p class="muted small">{printable(copy.reason)}</p>
        </div>
        <button
          type="button"
          class="button"
          aria-label="Show {baseName(copy.path)}"
          onclick={() => invoke('app:show-in-folder', copy.kept)}
        >
          Show
        </button>
      </li>
    {/each}
    {#if length > MAX_LISTED}<li class="muted">and {formatCount(length - MAX_LISTED)} more</li>{/if}
  </ul>
  {#snippet actions()}
    <button type="button" class="button danger" onclick={onforce}>Delete anyway</button>
    <button type="submit" class="button primary">Keep</button>
  {/snippet}
</Dialog>

<style>
  ul {
    max-height: 220px;
    overflow-y: auto;
  }

  li {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
  }

  li:not(:first-child) {
    border-top: 1px solid var(--border);
  }

  .text {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
