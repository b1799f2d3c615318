<script lang="ts">
  import type { Destination } from '../../shared/model/job';
  import { printable } from '../../shared/model/text';
  import { app, chooseDestination, saveWithoutFolder } from '../common/app-state.svelte';
  import { baseName } from '../common/wording';
  import { queue } from './queue-state.svelte';

  const destination = $derived(app.settings.destination);
  const folder = $derived(destination.mode === 'folder' ? destination.path : undefined);

  async function onchange({ currentTarget: select }: { currentTarget: HTMLSelectElement }) {
    const choice = select.value as Destination['mode'] | 'choose';
    if (choice === 'choose') {
      select.value = destination.mode;
      await chooseDestination();
    } else if (choice !== 'folder') {
      saveWithoutFolder(choice);
    }
  }
</script>

<select id="save" value={destination.mode} title={folder && printable(folder)} {onchange}>
  <option value="beside">Beside originals</option>
  {#if folder}<option value="folder">In {baseName(folder)}</option>{/if}
  <option value="choose">In a folder…</option>
  {#if queue.kind.destinations.includes('replace')}<option value="replace">Replace originals</option>{/if}
</select>

<style>
  select {
    flex: 0 1 150px;
    width: 150px;
  }
</style>
