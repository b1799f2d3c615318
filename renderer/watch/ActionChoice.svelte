<!-- What a rule does: convert by a preset, to a format or with options of its own, or do another kind of job. -->
<script lang="ts">
  import type { FormatFamily } from '../../shared/model/format-summary';
  import type { ConvertOptions } from '../../shared/model/options';
  import { titleOfKind } from '../../shared/purposes/purposes';
  import { otherKinds } from '../../shared/watch/rule';
  import { app } from '../common/app-state.svelte';
  import { FAMILY_TITLES, targetsIn, titleOf } from '../common/formats';
  import { kindIn, OWN_OPTIONS } from './rule-form';

  const FAMILIES = (Object.keys(FAMILY_TITLES) as FormatFamily[]).filter(
    (each) => targetsIn(each).length > 0,
  );

  let {
    choice = $bindable(),
    own,
    onoptions,
  }: { choice: string; own?: ConvertOptions; onoptions: () => void } = $props();
  const kind = $derived(kindIn({ choice }));
  const id = $props.id();
</script>

<label for={id}>{kind.takesTarget ? 'Convert to' : 'Action'}</label>
<div>
  <select {id} bind:value={choice}>
    {#if own}<option value={OWN_OPTIONS}>{titleOf(own.to)}, own options</option>{/if}
    {#if app.settings.presets.length > 0}
      <optgroup label="Your presets">
        {#each app.settings.presets as preset (preset.id)}<option value={preset.id}>
            {preset.name}
          </option>{/each}
      </optgroup>
    {/if}
    {#each FAMILIES as family (family)}
      <optgroup label={FAMILY_TITLES[family]}>
        {#each targetsIn(family) as format (format.id)}<option value={format.id}>
            {format.title}
          </option>{/each}
      </optgroup>
    {/each}
    <optgroup label="Instead of converting">
      {#each otherKinds() as other (other.id)}<option value={other.id}>
          {titleOfKind(other)}
        </option>{/each}
    </optgroup>
  </select>
  <button type="button" class="button" disabled={kind.removesOnly} onclick={onoptions}> Options… </button>
</div>

<style>
  div {
    display: flex;
    gap: var(--space-2);
  }

  select {
    flex: 1;
    min-width: 0;
  }
</style>
