<script lang="ts">
  import icon from '../../resources/icons/icon.svg';
  import { STORAGE_TITLES } from '../../shared/model/options';
  import { app } from '../common/app-state.svelte';
  import { invoke } from '../common/ipc';
  import { TARGET_HINTS } from '../common/option-labels';

  const target = $derived(app.settings.options.to);
</script>

<div class="welcome">
  <img src={icon} alt="" width="96" height="96" draggable="false" />
  <h1>Drop Mac files or folders here</h1>
  <p class="muted">You will see what each file becomes before anything is written.</p>
  <div class="actions">
    <button class="button primary" onclick={() => invoke('queue:choose', 'files')}>Add files…</button>
    <button class="button" onclick={() => invoke('queue:choose', 'folders')}>Add folders…</button>
    <button class="button" onclick={() => invoke('queue:add-samples')}>Try the sample files</button>
  </div>
  <p class="muted small"><b>{STORAGE_TITLES[target]}:</b> {TARGET_HINTS[target]}</p>
</div>

<style>
  .welcome {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 6px;
    margin: var(--space-5);
    border: 2px dashed var(--border-strong);
    border-radius: 16px;
    text-align: center;
  }

  .actions {
    display: flex;
    gap: var(--space-2);
    margin: var(--space-4) 0 var(--space-5);
  }

  b {
    font-weight: 600;
  }
</style>
