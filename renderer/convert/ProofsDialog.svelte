<!-- What verifying each bag or manifest has found. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Proof } from '../../shared/ipc/queue-channels';
  import { bagCheckInWords } from '../../shared/model/comparison-text';
  import { counted, printable } from '../../shared/model/text';
  import Dialog from '../common/Dialog.svelte';
  import { invoke } from '../common/ipc';
  import { baseName } from '../common/wording';
  import { isSame, verdictOf } from './proof-text';

  interface Props {
    proofs: Proof[];
    /** For those that were dropped: how far the one at work has come. */
    compared?: number;
    onclose: () => void;
  }

  let { proofs, compared, onclose }: Props = $props();
  const wereDropped = $derived(compared !== undefined);
  const atWork = $derived(
    wereDropped ? proofs.find((proof) => (proof.isBag || proof.folder) && !verdictOf(proof)) : undefined,
  );

  function within(path: string, folder: string): string {
    return printable(path.startsWith(folder) ? path.slice(folder.length + 1) || baseName(path) : path);
  }
</script>

<Dialog title="Verify" width={620} {onclose}>
  {#each proofs as proof, index (index)}
    {@const { path, folder, isBag, result } = proof}
    {@const verdict = verdictOf(proof)}
    <section aria-label={baseName(path)} class="selectable">
      <h3>{isBag ? 'The bag' : 'The manifest'} “{baseName(path)}”</h3>
      <p class="muted small">
        {printable(path)}{#if folder}<br />against {printable(folder)}{/if}
      </p>
      <p class="verdict" class:same={isSame(proof)} role="status">
        {#if verdict}
          {#if isSame(proof)}<CircleCheck size={18} />{:else}<TriangleAlert size={18} />{/if}<b>{verdict}</b>
        {:else if proof === atWork}Verifying… {compared ? counted(compared, 'item') : ''}
        {:else if !wereDropped}It was saved, and verifying was cancelled.
        {:else if isBag || folder}Waiting…
        {:else}Which folder is it to be verified against?{/if}
      </p>
      {#if result?.bag}<p class="muted small">{bagCheckInWords(result.bag)}</p>{/if}
      {#if result?.changes.length}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
        <ul class="card small" tabindex="0">
          {#each result.changes as { change, path: changed, reason }, at (at)}
            <li>
              <b>{change}:</b>
              {within(changed, folder ?? path)}<span class="muted">: {printable(reason)}</span>
            </li>
          {/each}
          {#if result.differences > result.changes.length}
            <li>
              and {counted(result.differences - result.changes.length, 'more', 'more')}, which “twofork
              verify” lists
            </li>
          {/if}
        </ul>
      {/if}
      {#if wereDropped && !isBag}
        <button type="button" class="button" onclick={() => invoke('queue:choose-proof-folder', path)}>
          {folder ? 'Another folder…' : 'Choose the folder…'}
        </button>
      {/if}
    </section>
  {/each}
  {#snippet actions()}
    {#if wereDropped && proofs.some(({ isBag }) => isBag)}
      <button type="button" class="button" onclick={() => invoke('queue:close-proofs', true)}>
        Add its files to the list
      </button>
    {/if}
    <button type="submit" class="button primary">{atWork ? 'Cancel' : 'Done'}</button>
  {/snippet}
</Dialog>

<style>
  section {
    display: grid;
    justify-items: start;
    gap: 6px;
    overflow-wrap: anywhere;
  }

  .verdict {
    display: flex;
    gap: var(--space-2);
  }

  .verdict :global(svg) {
    flex: none;
    color: var(--danger);
  }

  .same :global(svg) {
    color: var(--success);
  }

  ul {
    width: 100%;
    max-height: 220px;
    padding: var(--space-2) var(--space-3);
    overflow-y: auto;
  }

  b {
    font-weight: 600;
  }
</style>
