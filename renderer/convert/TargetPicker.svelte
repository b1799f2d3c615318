<script lang="ts">
  import type { FormatFamily } from '../../shared/model/format-summary';
  import type { Target } from '../../shared/model/options';
  import { withTarget } from '../../shared/purposes/purposes';
  import { app, updateSettings } from '../common/app-state.svelte';
  import { FAMILY_TITLES, hintOf, targetsIn } from '../common/formats';

  const MAIN_TARGETS = targetsIn('main');
  const MORE_FAMILIES = (Object.keys(FAMILY_TITLES) as FormatFamily[]).filter(
    (family) => family !== 'main' && targetsIn(family).length > 0,
  );

  const chosen = $derived(app.settings.options.to);
  const isMore = $derived(!MAIN_TARGETS.some(({ id }) => id === chosen));
  const choose = (to: Target) => to && updateSettings({ options: withTarget(to, app.settings.options) });
</script>

<div role="group" aria-label="Convert to">
  {#each MAIN_TARGETS as { id, title } (id)}
    <button aria-pressed={chosen === id} title={hintOf(id)} onclick={() => choose(id)}>
      {title}
    </button>
  {/each}
  <select
    aria-label="More targets"
    title={isMore ? hintOf(chosen) : undefined}
    class:chosen={isMore}
    bind:value={() => (isMore ? chosen : ''), choose}
  >
    <option value="" hidden>More</option>
    {#each MORE_FAMILIES as family (family)}
      <optgroup label={FAMILY_TITLES[family]}>
        {#each targetsIn(family) as { id, title } (id)}<option value={id}>{title}</option>{/each}
      </optgroup>
    {/each}
  </select>
</div>

<style>
  div {
    display: flex;
    flex: none;
    padding: 2px;
    border-radius: calc(var(--radius) + 1px);
    background: var(--surface-sunken);
  }

  button,
  select {
    min-height: 26px;
    border: 0;
    border-radius: calc(var(--radius) - 1px);
    background-color: transparent;
    font-weight: 500;
  }

  button {
    padding: 0 10px;
  }

  select {
    width: 72px;
  }

  select.chosen {
    width: 106px;
  }

  [aria-pressed='true'],
  .chosen {
    background-color: var(--surface-control);
    box-shadow: 0 1px 2px rgb(0 0 0 / 22%);
    color: var(--accent-text);
  }

  @media (max-width: 900px) {
    button {
      padding: 0 6px;
    }

    select {
      padding-left: 6px;
    }

    select.chosen {
      width: 101px;
    }
  }

  optgroup {
    background: var(--surface);
    color: var(--text);
  }
</style>
