<!-- The choices that belong to the purpose: which kind of result, a bag, a disk's size, a server. -->
<script lang="ts">
  import { diskSizeInWords } from '../../shared/model/disk-size';
  import { counted, formatSize } from '../../shared/model/text';
  import { app, saveWithoutFolder, setOption } from '../common/app-state.svelte';
  import { heeds } from '../common/formats';
  import { invoke } from '../common/ipc';
  import { choosePurpose, PURPOSES } from '../convert/purposes';
  import { queue } from '../convert/queue-state.svelte';
  import ShareChoice from './ShareChoice.svelte';

  const SIZES = ['800k', '1440k', '20M', '100M', '500M', '2G'];

  const { options } = $derived(app.settings);
  const { purpose } = $derived(queue);
  const { disks } = $derived(queue.status);
  const ways = $derived(purpose ? PURPOSES[purpose].ways : []);
  const sizes = $derived([...new Set([...SIZES, options.diskSize ?? []].flat())]);
  const isBag = $derived(queue.options.bag === true);

  /** The box is ticked only once the bag has a folder. */
  function toggleBag(event: Event) {
    event.preventDefault();
    if (isBag) saveWithoutFolder('beside');
    else void invoke('queue:choose-bag');
  }
</script>

{#if purpose && ways.length > 1}
  <fieldset aria-label="Which">
    {#each ways as { to, title, hint } (to)}
      <label class="small">
        <input
          type="radio"
          name="way"
          checked={to === options.to}
          onchange={() => choosePurpose(purpose, to)}
        />
        <span>{title} <span class="muted">for {hint}</span></span>
      </label>
    {/each}
  </fieldset>
{/if}
{#if purpose === 'archive' || isBag}
  <label class="small">
    {#key isBag}<input type="checkbox" checked={isBag} onclick={toggleBag} />{/key}
    <span>Make a bag… <span class="muted">BagIt, with checksums</span></span>
  </label>
{/if}
{#if heeds(options.to, 'fruit')}<ShareChoice />{/if}
{#if heeds(options.to, 'diskSize')}
  <div class="disk">
    <select
      aria-label="Disk size"
      bind:value={() => options.diskSize ?? '', (size) => setOption('diskSize', size || undefined)}
    >
      <option value="">Sized to fit</option>
      {#each sizes as size (size)}<option>{size}</option>{/each}
    </select>
    {#if disks}
      {@const { bytes, freeBytes } = disks.fullest}
      {@const full = 1 - freeBytes / bytes}
      <div class="small">
        <progress value={full} aria-label="How full the disk will be"></progress>
        {disks.count > 1 ? `The fullest of ${counted(disks.count, 'disk')}: ` : ''}{Math.round(100 * full)}%
        of
        {diskSizeInWords(bytes)}, {formatSize(freeBytes)} free
      </div>
    {/if}
  </div>
{/if}

<style>
  label {
    display: flex;
    align-items: start;
    gap: 6px;
    padding: 2px 0;
  }

  .disk {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: var(--space-2);
  }

  progress {
    display: block;
    width: 100%;
    margin-bottom: 2px;
  }
</style>
