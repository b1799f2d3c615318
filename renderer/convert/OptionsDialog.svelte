<!-- Each change applies at once, so the plan behind the dialog follows it. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { type NameFacts, nameFactsOf } from '../../shared/details/name-table';
  import { originalOf } from '../../shared/details/whereabouts';
  import type { QueueRow } from '../../shared/ipc/queue-channels';
  import { DEFAULT_OPTIONS } from '../../shared/model/options';
  import { app, updateSettings } from '../common/app-state.svelte';
  import Dialog from '../common/Dialog.svelte';
  import { FORMATS } from '../common/formats';
  import { invoke } from '../common/ipc';
  import OptionFields from '../common/OptionFields.svelte';
  import NamingChoices from '../naming/NamingChoices.svelte';
  import { list } from './list-state.svelte';
  import { queue } from './queue-state.svelte';

  let { page, onclose }: { page: 'names' | 'options'; onclose: () => void } = $props();
  let options = $state({ ...app.settings.options });
  const row = list.current?.row;
  let sample = $state.raw(row && { file: nameFactsOf(row.result), siblings: [] as NameFacts[] });

  /** A text gets `.TXT` under some rules, so the file is looked at. One that cannot be read goes by its type. */
  async function completeSample({ id, result }: QueueRow) {
    const where = originalOf(result, FORMATS);
    const [siblings, described] = await Promise.all([
      invoke('queue:siblings', id),
      invoke('details:describe', { ...queue.options, where, checksums: false }).catch(() => undefined),
    ]);
    sample = { file: { ...nameFactsOf(result), isText: described?.dataFork.isText }, siblings };
  }

  $effect(() => {
    if (row && page === 'names') untrack(() => void completeSample(row));
  });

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
    <NamingChoices bind:options {sample} />
  {:else}
    <OptionFields bind:options kind={queue.kind} />
  {/if}
  {#snippet actions()}
    <button type="button" class="button" onclick={reset}>Restore defaults</button>
    <button type="submit" class="button primary">Done</button>
  {/snippet}
</Dialog>
