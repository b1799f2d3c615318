<script lang="ts">
  import icon from '../../resources/icons/icon.svg';
  import { PURPOSE_IDS } from '../../shared/purposes/purposes';
  import { invoke } from '../common/ipc';
  import PurposeIcon from './PurposeIcon.svelte';
  import { choosePurpose, PURPOSES } from './purposes';
  import { queue } from './queue-state.svelte';
</script>

<div class="welcome">
  <div class="drop">
    <img src={icon} alt="" width="80" height="80" draggable="false" />
    <h1>Drop Mac files or folders here</h1>
    <p class="muted">You will see what they hold and what would happen, before anything is written.</p>
    <div class="actions">
      <button class="button primary" onclick={() => invoke('queue:choose', 'files')}>Add files…</button>
      <button class="button" onclick={() => invoke('queue:choose', 'folders')}>Add folders…</button>
      <button class="button" onclick={() => invoke('queue:add-samples')}>Try the sample files</button>
    </div>
  </div>
  <div class="purposes" role="group" aria-label="Purposes">
    {#each PURPOSE_IDS as id (id)}
      <button aria-pressed={queue.purpose === id} onclick={() => choosePurpose(id)}>
        <PurposeIcon purpose={id} size={20} />
        <b>{PURPOSES[id].title}</b>
        <span class="muted small">{PURPOSES[id].line}</span>
      </button>
    {/each}
  </div>
</div>

<style>
  .welcome {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-3);
    min-height: 0;
    padding: var(--space-4);
    overflow-y: auto;
  }

  .drop {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: var(--space-1);
    padding: var(--space-3);
    border: 2px dashed var(--border-strong);
    border-radius: 16px;
    text-align: center;
  }

  .actions {
    display: flex;
    gap: var(--space-2);
    margin-top: var(--space-3);
  }

  .purposes {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--space-2);
  }

  .purposes button {
    display: grid;
    grid-template-columns: auto 1fr;
    align-content: start;
    gap: 2px 10px;
    padding: 10px var(--space-3);
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: none;
    text-align: left;
  }

  /* Seven purposes fill three rows when the first has one to itself. */
  .purposes button:first-child {
    grid-column: 1 / -1;
  }

  .purposes button:hover {
    background: var(--surface-hover);
  }

  .purposes button[aria-pressed='true'] {
    border-color: var(--accent-text);
    background: var(--accent-soft);
  }

  .purposes :global(svg) {
    grid-row: span 2;
    color: var(--accent-text);
  }

  b {
    font-weight: 600;
  }

  @media (max-height: 620px) {
    .welcome {
      padding: var(--space-2) var(--space-4);
    }

    img {
      display: none;
    }
  }
</style>
