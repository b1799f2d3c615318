<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Download from '@lucide/svelte/icons/download';
  import PackageOpen from '@lucide/svelte/icons/package-open';
  import X from '@lucide/svelte/icons/x';
  import { capitalised } from '../../shared/details/wording';
  import type { QuickState } from '../../shared/ipc/background-channels';
  import { kindOf } from '../../shared/model/job-kinds';
  import { titleOfKind } from '../../shared/purposes/purposes';
  import { BUILT_IN_PRESETS, presetOrDefault, quickLabel } from '../../shared/watch/quick-choices';
  import { otherKinds } from '../../shared/watch/rule';
  import { app } from '../common/app-state.svelte';
  import FileCatcher from '../common/FileCatcher.svelte';
  import { invoke, subscribe } from '../common/ipc';
  import { usePreferences } from '../common/preferences.svelte';

  const SUCCESS_SHOWN_MS = 6000;

  const preferences = usePreferences();
  let quick = $state.raw<QuickState>({ phase: 'idle' });
  let isHovered = $state(false);
  const saved = $derived(preferences.current?.dropPreset ?? '');
  const chosen = $derived(
    (otherKinds().find(({ id }) => id === saved) ?? presetOrDefault(saved, app.settings.presets)).id,
  );
  const offersToOpen = $derived(quick.phase === 'finished' && !quick.failed && Boolean(quick.unopened));
  const close = () => preferences.update({ showDropTarget: false });

  $effect(() => subscribe('quick:changed', (state) => (quick = state)));
  $effect(() => {
    if (quick.phase !== 'finished' || quick.failed || quick.unopened) return;
    const timer = setTimeout(() => (quick = { phase: 'idle' }), SUCCESS_SHOWN_MS);
    return () => clearTimeout(timer);
  });

  async function onclick() {
    if (quick.phase !== 'finished') return invoke('quick:convert');
    await invoke('quick:open-result');
    quick = { phase: 'idle' };
  }
</script>

<svelte:window onkeydown={({ key }) => key === 'Escape' && close()} />
<FileCatcher bind:isHovered onfiles={(paths) => invoke('quick:convert', paths)} />

<main>
  <header>
    <h1 class="muted small">Twofork</h1>
    <button class="button quiet icon" aria-label="Hide the drop target" onclick={close}>
      <X size={14} />
    </button>
  </header>
  <button class="zone" class:isHovered aria-live="polite" {onclick}>
    {#if isHovered || quick.phase === 'idle'}
      <Download size={26} strokeWidth={1.5} />
      <strong>Drop files here</strong>
      <span class="small">or click to choose</span>
    {:else if quick.phase === 'converting'}
      <strong>{capitalised(kindOf(quick).words.doing)}…</strong>
      <progress value={quick.done} max={Math.max(quick.total, 1)}></progress>
    {:else if offersToOpen}
      <PackageOpen size={22} strokeWidth={1.5} />
      <span class="small two-lines">{quick.text}</span>
      <strong class="offer">{quick.unopened === 1 ? 'Open it' : 'Open them'}</strong>
    {:else}
      <span class={quick.failed ? 'failed' : 'done'}>
        {#if quick.failed}<CircleAlert size={22} />{:else}<CircleCheck size={22} />{/if}
      </span>
      <strong class="two-lines">{quick.text}</strong>
      <span class="small">Click to show</span>
    {/if}
  </button>
  <select
    aria-label="Convert to"
    bind:value={() => chosen, (dropPreset) => preferences.update({ dropPreset })}
  >
    {#each [...BUILT_IN_PRESETS, ...app.settings.presets] as preset (preset.id)}
      <option value={preset.id}>To {quickLabel(preset)}</option>
    {/each}
    {#each otherKinds() as kind (kind.id)}<option value={kind.id}>{titleOfKind(kind)}</option>{/each}
  </select>
</main>

<style>
  main {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
    padding: 0 var(--space-2) var(--space-2);
    border: 1px solid var(--border-strong);
    background: var(--surface-bar);
  }

  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin-right: -6px;
    padding: 2px 0;
    -webkit-app-region: drag;
  }

  header button {
    -webkit-app-region: no-drag;
  }

  .zone {
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: 2px;
    margin-bottom: var(--space-2);
    padding: var(--space-1) var(--space-2);
    border: 1.5px dashed var(--border-strong);
    border-radius: var(--radius-large);
    background: var(--surface);
    color: var(--text-muted);
  }

  .zone.isHovered {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--accent-text);
  }

  strong {
    color: var(--text);
    font-weight: 600;
    overflow-wrap: anywhere;
  }

  .offer {
    color: var(--accent-text);
  }

  progress {
    width: 100%;
    margin-top: var(--space-1);
  }

  .done,
  .failed {
    display: flex;
    color: var(--success);
  }

  .failed {
    color: var(--danger);
  }
</style>
