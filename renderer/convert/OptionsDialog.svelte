<!-- Each change applies at once, so the plan behind the dialog follows it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { DEFAULT_OPTIONS } from '../../shared/model/options';
  import { app, updateSettings } from '../common/app-state.svelte';
  import Dialog from '../common/Dialog.svelte';
  import OptionFields from '../common/OptionFields.svelte';
  import NamingChoices from '../naming/NamingChoices.svelte';
  import { list } from './list-state.svelte';
  import { queue } from './queue-state.svelte';

  let { page, onclose }: { page: 'names' | 'options'; onclose: () => void } = $props();
  let options = $state({ ...app.settings.options });
  const sampleName = list.current?.row.result.name ?? 'Résumé: Q1/Q2 notes';

  $effect(() => {
    const changed = $state.snapshot(options);
    untrack(() => updateSettings({ options: changed }));
  });

  function reset() {
    const { to, names, sidecar, bag, resources } = options;
    options =
      page === 'names'
        ? { ...options, names: DEFAULT_OPTIONS.names, sidecar: DEFAULT_OPTIONS.sidecar }
        : { ...DEFAULT_OPTIONS, to, names, sidecar, ...(bag && { bag }), ...(resources && { resources }) };
  }
</script>

<Dialog title={page === 'names' ? 'Names' : 'Options'} width={560} {onclose}>
  {#if page === 'names'}
    <NamingChoices bind:options {sampleName} />
  {:else}
    <OptionFields bind:options kind={queue.kind} />
  {/if}
  {#snippet actions()}
    <button type="button" class="button" onclick={reset}>Restore defaults</button>
    <button type="submit" class="button primary">Done</button>
  {/snippet}
</Dialog>
