<!-- A file's bytes from left to right. Small blocks are widened, or a header would vanish beside a fork. -->
<script lang="ts">
  import { counted } from '../../shared/model/text';
  import { formatCount } from '../common/wording';
  import { usePane } from './pane';
  import type { Region } from './regions';

  /** More blocks than this could not be told apart; the list below has them all. */
  const MAX_BLOCKS = 64;

  let { regions, length }: { regions: Region[]; length: number } = $props();
  const pane = usePane();

  const blocks = $derived(
    regions
      .map((region) => ({ ...region, present: Math.min(region.length, length - (region.offset ?? 0)) }))
      .filter(({ present }) => present > 0)
      .slice(0, MAX_BLOCKS),
  );
  const missing = $derived(
    Math.max(
      0,
      ...regions.map((region) => (region.length > 0 ? (region.offset ?? 0) + region.length - length : 0)),
    ),
  );
  const label = $derived(
    blocks.map(({ title, present }) => `${title}, ${counted(present, 'byte')}`).join('; ') +
      (missing > 0 ? `; ${counted(missing, 'byte')} missing` : ''),
  );
</script>

<div class="map" role="img" aria-label="Byte layout: {label}">
  {#each blocks as { title, subtitle, present, swatch, damaged, selection }, index (index)}
    <!-- A shortcut for the mouse: each line of the list below has the same button. -->
    <div
      role="presentation"
      class:damaged
      title="{title}&#10;{subtitle}"
      style:flex-grow={present}
      style:background={swatch}
      onclick={() => pane.view({ selection, title })}
    ></div>
  {/each}
  {#if missing > 0}<div
      class="missing"
      title="Missing"
      style:flex-grow={Math.min(missing, length)}
    ></div>{/if}
</div>
<div class="scale muted small">
  <span>0</span>
  <span>
    {counted(length, 'byte')}{#if missing > 0}<span class="lost">
        , {formatCount(missing)} missing
      </span>{/if}
  </span>
</div>

<style>
  .map {
    display: flex;
    gap: 1px;
    height: 26px;
  }

  .map > div {
    flex-basis: 7px;
    border-radius: 2px;
    cursor: pointer;
  }

  .damaged {
    box-shadow:
      inset 0 -4px 0 var(--danger),
      inset 0 -5px 0 var(--surface);
  }

  .map > .missing {
    border: 1px dashed var(--danger);
    cursor: default;
  }

  .scale {
    display: flex;
    justify-content: space-between;
    margin: 2px 0 6px;
  }

  .lost {
    color: var(--danger);
  }
</style>
