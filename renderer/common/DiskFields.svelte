<!-- The options of a disk image that is written. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { isDiskSize } from '../../shared/model/disk-size';
  import type { ConvertOptions } from '../../shared/model/options';
  import Field from './Field.svelte';
  import IconButton from './IconButton.svelte';
  import { invoke } from './ipc';
  import { OPTION_LABELS } from './option-labels';
  import { withOption } from './with-option';
  import { baseName } from './wording';

  let { options = $bindable() }: { options: ConvertOptions } = $props();

  const set = (key: 'diskSize' | 'volumeName' | 'driverFrom', text = '') =>
    (options = withOption(options, key, text || undefined));

  /** While it holds no size, the dialog cannot be confirmed, and says why. */
  function setSize({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const size = input.value.trim();
    const isValid = size === '' || isDiskSize(size);
    input.setCustomValidity(isValid ? '' : 'Write a size as 800k, 1440k, 40M or 2G.');
    if (isValid) set('diskSize', size);
  }

  async function chooseDriver() {
    const path = await invoke('app:choose-file', { title: 'A hard disk image that has a driver' });
    if (path) set('driverFrom', path);
  }
</script>

<Field label={OPTION_LABELS['disk-size']} hint="800k or 1440k for a floppy; or 40M, 2G…">
  <input type="text" placeholder="Sized to fit" value={options.diskSize ?? ''} onchange={setSize} />
</Field>
<Field label={OPTION_LABELS['volume-name']}>
  <input
    type="text"
    maxlength="27"
    placeholder="That of the folder or file"
    value={options.volumeName ?? ''}
    onchange={({ currentTarget }) => set('volumeName', currentTarget.value.trim())}
  />
</Field>
<Field
  label={OPTION_LABELS['driver-from']}
  hint="BlueSCSI and ZuluSCSI need one. Choose an image that works with them."
>
  <span>
    <button type="button" class="button" title={options.driverFrom} onclick={chooseDriver}>
      <span class="truncate">{options.driverFrom ? baseName(options.driverFrom) : 'Choose an image…'}</span>
    </button>
    {#if options.driverFrom}<IconButton icon={X} label="No driver" onclick={() => set('driverFrom')} />{/if}
  </span>
</Field>

<style>
  span:has(button) {
    display: flex;
    gap: var(--space-1);
  }

  button {
    flex: 0 1 auto;
    min-width: 0;
  }
</style>
