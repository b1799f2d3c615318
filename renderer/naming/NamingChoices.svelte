<script lang="ts">
  import type { NameFacts, NamePreview } from '../../shared/details/name-table';
  import { type ConvertOptions, NAME_RULES, type SidecarStyle } from '../../shared/model/options';
  import { printable } from '../../shared/model/text';
  import { heeds, TARGET_FORMATS } from '../common/formats';
  import { invoke } from '../common/ipc';
  import { newestOnly } from '../common/newest-only';
  import Tabs from '../common/Tabs.svelte';
  import { RULE_LABELS, SIDECAR_LABELS } from './labels';
  import { likelyRules } from './likely-rules';
  import MarkedName from './MarkedName.svelte';
  import NamingChoice from './NamingChoice.svelte';

  interface Props {
    options: ConvertOptions;
    /** The selected file and its neighbours, whose types and names decide its own. */
    sample?: { file: NameFacts; siblings: NameFacts[] };
  }

  let { options = $bindable(), sample }: Props = $props();

  const SHOWCASE = 'Résumé 1/2: draft?.txt';
  const TABS = { rules: 'File system', sidecar: 'Companion file' };
  const RULE_CHOICES = ['auto', ...NAME_RULES] as const;
  const SIDECARS = Object.keys(SIDECAR_LABELS) as SidecarStyle[];
  const PAIR_TARGET = TARGET_FORMATS.find((format) => heeds(format.id, 'sidecar'))?.id;
  const id = $props.id();

  let tab = $state<keyof typeof TABS>('rules');
  let name = $derived(sample?.file.name || SHOWCASE);
  const writesSidecar = $derived(heeds(options.to, 'sidecar'));

  let examples = $state.raw<Record<string, NamePreview | undefined>>({});

  async function examplesFor({ name, options, sample }: Props & { name: string }) {
    const file = { kind: 'file' as const, ...sample?.file, name };
    const siblings = name === sample?.file.name ? sample.siblings : [];
    const previewsWith = (chosen: ConvertOptions) =>
      invoke('details:names', { file, siblings, options: chosen });
    const under = (chosen: ConvertOptions, previews: NamePreview[]) =>
      previews.find(({ rules }) => rules === likelyRules(chosen));
    const own = await previewsWith(options);
    const byRules = RULE_CHOICES.map((names) => [names, under({ ...options, names }, own)] as const);
    const bySidecar = SIDECARS.map(async (sidecar) => {
      const chosen = { ...options, to: PAIR_TARGET ?? options.to, sidecar };
      return [`sidecar ${sidecar}`, under(chosen, await previewsWith(chosen))] as const;
    });
    return Object.fromEntries([...byRules, ...(await Promise.all(bySidecar))]);
  }

  const preview = newestOnly(examplesFor, (answer) => (examples = answer));
  $effect(() => preview({ name, options, sample }));
</script>

<div class="naming">
  <Tabs label="Naming" tabs={TABS} bind:selected={tab} />
  <div class="sample">
    <label for="{id}-sample">Try a name</label>
    <input id="{id}-sample" type="text" bind:value={name} maxlength="1000" spellcheck="false" />
    <button type="button" class="button" onclick={() => (name = SHOWCASE)}>Use a hard one</button>
  </div>
  <div role="tabpanel" aria-label={TABS[tab]}>
    {#if tab === 'rules'}
      <fieldset>
        <legend class="muted">
          Where will the files be used? A name that has to change is restored when you convert back.
        </legend>
        {#each RULE_CHOICES as names (names)}
          <NamingChoice
            group="{id}-rules"
            {...names === 'auto'
              ? { title: 'Automatic', hint: 'Suits the disk you save to' }
              : RULE_LABELS[names]}
            checked={options.names === names}
            onchoose={() => (options = { ...options, names })}
          >
            <MarkedName runs={examples[names]?.runs ?? []} />
          </NamingChoice>
        {/each}
      </fieldset>
    {:else}
      <fieldset>
        <legend class="muted">
          AppleDouble keeps a file’s Mac details in a companion file, or sidecar.
          {#if !writesSidecar}This choice applies once you convert to AppleDouble.{/if}
        </legend>
        {#each SIDECARS as sidecar (sidecar)}
          {@const { runs = [], header = '' } = examples[`sidecar ${sidecar}`] ?? {}}
          <NamingChoice
            group="{id}-sidecar"
            {...SIDECAR_LABELS[sidecar]}
            checked={options.sidecar === sidecar}
            onchoose={() => (options = { ...options, sidecar })}
          >
            <MarkedName {runs} />
            <span class="muted">{printable(header)}</span>
          </NamingChoice>
        {/each}
      </fieldset>
    {/if}
  </div>
</div>

<style>
  .naming {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
  }

  .sample {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  .sample input {
    flex: 1;
    min-width: 0;
  }

  legend {
    padding: 0 0 var(--space-2);
  }
</style>
