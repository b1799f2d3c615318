<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import SlidersHorizontal from '@lucide/svelte/icons/sliders-horizontal';
  import { DEFAULT_OPTIONS, type ConvertOptions } from '../../shared/model/options';
  import { withoutPurpose } from '../../shared/purposes/purposes';
  import { app, setOption } from '../common/app-state.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import { heeds } from '../common/formats';
  import { OPTION_LABELS } from '../common/option-labels';
  import { RULE_LABELS } from '../naming/labels';
  import { queue } from './queue-state.svelte';
  import SavePicker from './SavePicker.svelte';
  import TargetPicker from './TargetPicker.svelte';

  let { onopen }: { onopen: (page: 'names' | 'options') => void } = $props();

  const options = $derived(app.settings.options);
  const ignored = $derived([
    'to',
    'names',
    'sidecar',
    'resources',
    'bag',
    ...(heeds(options.to, 'fruit') ? [] : ['fruit']),
  ]);
  const hasChangedOptions = $derived(
    (Object.keys(withoutPurpose(options)) as (keyof ConvertOptions)[]).some(
      (key) => !ignored.includes(key) && options[key] !== DEFAULT_OPTIONS[key],
    ),
  );
</script>

<div class="bar">
  {#if queue.kind.takesTarget}
    <span class="muted">To</span>
    <TargetPicker />
  {:else}
    <Checkbox
      bind:checked={
        () => options.resources === true, (resources) => setOption('resources', resources || undefined)
      }
      label={OPTION_LABELS.resources}
    />
  {/if}
  <span id="names-label" class="muted gap">Names</span>
  <button class="button names" aria-labelledby="names-label names-value" onclick={() => onopen('names')}>
    <span id="names-value" class="truncate">
      {options.names === 'auto' ? 'Automatic' : RULE_LABELS[options.names].title}
    </span>
    <ChevronDown size={14} color="#858c99" strokeWidth={2.5} />
  </button>
  <label for="save" class="muted gap">Save</label>
  <SavePicker />
  <button class="button quiet options" aria-label="Options" title="Options" onclick={() => onopen('options')}>
    <SlidersHorizontal size={16} /><span class="wide">Options</span>
    {#if hasChangedOptions}<span class="dot" title="Some options are not the defaults"></span>{/if}
  </button>
</div>

<style>
  .bar {
    display: flex;
    align-items: center;
    gap: 6px;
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

  .options {
    position: relative;
    margin-left: auto;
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
    .gap {
      margin-left: var(--space-1);
    }

    .wide {
      display: none;
    }

    .options {
      padding: 0 5px;
    }
  }
</style>
