<script lang="ts">
  import type { WatchedRule } from '../../shared/ipc/background-channels';
  import { kindOf } from '../../shared/model/job-kinds';
  import { app } from '../common/app-state.svelte';
  import { invoke } from '../common/ipc';
  import { baseName } from '../common/wording';
  import { badgeOf, presetName } from './describe';

  let { rule, status, selected, onselect }: WatchedRule & { selected: boolean; onselect: () => void } =
    $props();
  const name = $derived(baseName(rule.folder));
  const badge = $derived(badgeOf(status, rule));

  async function toggle({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    try {
      await invoke('watch:save', { ...rule, enabled: input.checked });
    } catch (error) {
      input.checked = rule.enabled;
      throw error;
    }
  }
</script>

<li class:selected>
  <button aria-current={selected} onclick={onselect}>
    <span class="line">
      <strong class="truncate">{name}</strong>
      <span class="badge {badge.tone}">{badge.text}</span>
    </span>
    <span class="muted small truncate">
      {presetName(rule, app.settings.presets)}
      {#if rule.destination.mode === 'folder'}→ {baseName(
          rule.destination.path,
        )}{:else if !kindOf(rule).removesOnly}in place{/if}
    </span>
  </button>
  <input type="checkbox" role="switch" aria-label="Watch {name}" checked={rule.enabled} onchange={toggle} />
</li>

<style>
  li {
    display: flex;
    align-items: center;
    padding-right: var(--space-2);
    border-radius: var(--radius);
  }

  li:hover {
    background: var(--surface-hover);
  }

  li.selected {
    background: var(--accent-soft);
  }

  button {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
    min-width: 0;
    padding: var(--space-2);
    border: 0;
    border-radius: var(--radius);
    background: none;
    text-align: left;
  }

  .line {
    display: flex;
    justify-content: space-between;
    gap: var(--space-2);
  }

  strong {
    font-weight: 600;
  }
</style>
