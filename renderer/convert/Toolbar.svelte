<script lang="ts">
  import Bookmark from '@lucide/svelte/icons/bookmark';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import { DEFAULT_OPTIONS, type ConvertOptions } from '../../shared/model/options';
  import { app } from '../common/app-state.svelte';
  import { subscribe } from '../common/ipc';
  import { RULE_LABELS } from '../naming/labels';
  import OptionsDialog from './OptionsDialog.svelte';
  import PresetsDialog from './PresetsDialog.svelte';
  import { queue } from './queue-state.svelte';
  import SavePicker from './SavePicker.svelte';
  import TargetPicker from './TargetPicker.svelte';

  const SHOWN_ELSEWHERE = ['to', 'names', 'sidecar'];

  let dialog = $state<'names' | 'options' | 'presets'>();
  const close = () => (dialog = undefined);
  const options = $derived(app.settings.options);
  const isBusy = $derived(queue.status.phase !== 'idle' && queue.status.phase !== 'planning');
  const changedOptions = $derived(
    (Object.keys(options) as (keyof ConvertOptions)[]).filter(
      (key) => !SHOWN_ELSEWHERE.includes(key) && options[key] !== DEFAULT_OPTIONS[key],
    ).length,
  );

  $effect(() => {
    if (isBusy) close();
  });
  $effect(() =>
    subscribe('queue:command', (command) => {
      if (command === 'options' && !isBusy) dialog = 'options';
    }),
  );
</script>

<fieldset disabled={isBusy} aria-label="How to convert">
  <span class="muted">To</span>
  <TargetPicker />
  <span id="names-label" class="muted gap">Names</span>
  <button class="button names" aria-labelledby="names-label names-value" onclick={() => (dialog = 'names')}>
    <span id="names-value" class="truncate">
      {options.names === 'auto' ? 'Automatic' : RULE_LABELS[options.names].title}
    </span>
    <ChevronDown size={14} color="#858c99" strokeWidth={2.5} />
  </button>
  <label for="save" class="muted gap">Save</label>
  <SavePicker />
  <div class="more">
    <button class="button quiet" aria-label="Options" title="Options" onclick={() => (dialog = 'options')}>
      <SlidersHorizontal size={16} /><span class="wide">Options</span>
      {#if changedOptions > 0}<span class="dot" title="Some options are not the defaults"></span>{/if}
    </button>
    <button class="button quiet" aria-label="Presets" title="Presets" onclick={() => (dialog = 'presets')}>
      <Bookmark size={16} /><span class="wide">Presets</span>
    </button>
  </div>
</fieldset>

{#if dialog === 'presets'}
  <PresetsDialog onclose={close} />
{:else if dialog}
  <OptionsDialog page={dialog} onclose={close} />
{/if}

<style>
  fieldset {
    display: flex;
    align-items: center;
    gap: 6px;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--border);
    background: var(--surface-bar);
  }

  .gap {
    margin-left: var(--space-3);
  }

  .names {
    flex: 0 1 auto;
    min-width: 0;
    padding: 0 7px 0 10px;
    font-weight: normal;
  }

  .more {
    display: flex;
    margin-left: auto;
  }

  .more button {
    position: relative;
    padding: 0 var(--space-2);
  }

  .dot {
    position: absolute;
    top: 2px;
    left: 20px;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--accent-text);
  }

  @media (max-width: 980px) {
    fieldset {
      gap: 5px;
      padding-inline: var(--space-3) 6px;
    }

    .gap {
      margin-left: var(--space-1);
    }

    .wide {
      display: none;
    }

    .more button {
      padding: 0 5px;
    }
  }
</style>
