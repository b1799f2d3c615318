<!-- The purpose, and under it the controls for those who know the formats. -->
<script lang="ts">
  import { subscribe } from '../common/ipc';
  import CleaningBar from './CleaningBar.svelte';
  import FormatBar from './FormatBar.svelte';
  import OptionsDialog from './OptionsDialog.svelte';
  import PresetsDialog from './PresetsDialog.svelte';
  import PurposeBar from './PurposeBar.svelte';
  import { queue } from './queue-state.svelte';

  let dialog = $state<'names' | 'options' | 'presets'>();
  const close = () => (dialog = undefined);
  const { phase, cleaning } = $derived(queue.status);
  const isBusy = $derived(phase !== 'idle' && phase !== 'planning');

  $effect(() => {
    if (isBusy) close();
  });
  $effect(() =>
    subscribe('queue:command', (command) => {
      if (command === 'options' && !isBusy) dialog = 'options';
    }),
  );
</script>

<fieldset disabled={isBusy} aria-label="What to do">
  <PurposeBar onpresets={() => (dialog = 'presets')} />
  {#if cleaning}
    <CleaningBar {cleaning} onoptions={() => (dialog = 'options')} />
  {:else}
    <FormatBar onopen={(page) => (dialog = page)} />
  {/if}
</fieldset>

{#if dialog === 'presets'}
  <PresetsDialog onclose={close} />
{:else if dialog}
  <OptionsDialog page={dialog} onclose={close} />
{/if}

<style>
  fieldset {
    display: grid;
    grid-template: 28px 30px / minmax(0, 1fr);
    gap: 6px;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--border);
    background: var(--surface-bar);
  }

  @media (max-width: 980px) {
    fieldset {
      padding: 6px 6px 6px var(--space-3);
    }
  }
</style>
