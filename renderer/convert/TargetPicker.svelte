<script lang="ts">
  import { STORAGE_TITLES, type Target, targetsOf } from '../../shared/model/options';
  import { app, updateSettings } from '../common/app-state.svelte';
  import { TARGET_HINTS } from '../common/option-labels';

  const MAIN_TARGETS = targetsOf('main');
  const MORE_TARGETS: Record<string, Target[]> = {
    'File servers': targetsOf('server'),
    'Archives and mail': targetsOf('wrapper'),
  };

  const chosen = $derived(app.settings.options.to);
  const isMore = $derived(!MAIN_TARGETS.includes(chosen));
  const choose = (to: Target | '') => to && updateSettings({ options: { ...app.settings.options, to } });
</script>

<div role="group" aria-label="Convert to">
  {#each MAIN_TARGETS as target (target)}
    <button aria-pressed={chosen === target} title={TARGET_HINTS[target]} onclick={() => choose(target)}>
      {STORAGE_TITLES[target]}
    </button>
  {/each}
  <select
    aria-label="More targets"
    title={isMore ? TARGET_HINTS[chosen] : undefined}
    class:chosen={isMore}
    bind:value={() => (isMore ? chosen : ''), choose}
  >
    <option value="" hidden>More</option>
    {#each Object.entries(MORE_TARGETS) as [label, targets] (label)}
      <optgroup {label}>
        {#each targets as target (target)}<option value={target}>{STORAGE_TITLES[target]}</option>{/each}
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
