<script lang="ts">
  import Checkbox from '../common/Checkbox.svelte';
  import { invoke } from '../common/ipc';
  import { usePreferences } from '../common/preferences.svelte';

  const preferences = usePreferences();
  let startsAtLogin = $state(false);

  const readLoginItem = async () => void (startsAtLogin = await invoke('background:starts-at-login'));
  void readLoginItem();

  function setStartAtLogin(wanted: boolean) {
    startsAtLogin = wanted;
    void invoke('background:start-at-login', wanted).finally(readLoginItem);
  }
</script>

{#if preferences.current}
  {@const { keepRunning, notify, showDropTarget } = preferences.current}
  <div>
    <Checkbox
      bind:checked={() => keepRunning, (keepRunning) => preferences.update({ keepRunning })}
      label="Keep running when the window is closed"
      hint="Watch folders keep working. On a desktop with no tray, the window is minimised instead."
    />
    <Checkbox bind:checked={() => startsAtLogin, setStartAtLogin} label="Start at login" />
    <Checkbox
      bind:checked={() => notify, (notify) => preferences.update({ notify })}
      label="Notify me when a batch ends"
    />
    <Checkbox
      bind:checked={() => showDropTarget, (showDropTarget) => preferences.update({ showDropTarget })}
      label="Show the drop target"
      hint="A small window that stays on top, and converts what you drop on it."
    />
  </div>
{/if}

<style>
  div {
    display: grid;
    gap: var(--space-3);
  }
</style>
