<script lang="ts">
  import Pencil from '@lucide/svelte/icons/pencil';
  import type { FileDescription, Selection } from '../../shared/details/description';
  import { type NameFacts, nameFactsOf } from '../../shared/details/name-table';
  import { originalOf, outputOf, type Side, type Whereabouts } from '../../shared/details/whereabouts';
  import { TwoforkError } from '../../shared/model/errors';
  import type { ItemResult } from '../../shared/model/job';
  import type { ConvertOptions } from '../../shared/model/options';
  import { printable } from '../../shared/model/text';
  import { FORMATS } from '../common/formats';
  import IconButton from '../common/IconButton.svelte';
  import { invoke } from '../common/ipc';
  import { newestOnly } from '../common/newest-only';
  import Tabs from '../common/Tabs.svelte';
  import { baseName, describeError } from '../common/wording';
  import NameTable from '../naming/NameTable.svelte';
  import AttributesTab from './AttributesTab.svelte';
  import ByteViewer from './ByteViewer.svelte';
  import DamageList from './DamageList.svelte';
  import EntriesTab from './EntriesTab.svelte';
  import FileHeading from './FileHeading.svelte';
  import InfoTab from './InfoTab.svelte';
  import { loadDetails, type Loaded, showsTheSame } from './load-details';
  import { type Bytes, providePane } from './pane';
  import FilePreview from './preview/FilePreview.svelte';
  import ResourceDialog from './preview/ResourceDialog.svelte';
  import ResourcesTab from './ResourcesTab.svelte';
  import StatusLine from './StatusLine.svelte';

  interface Props {
    result: ItemResult;
    options: ConvertOptions;
    /** The other files in the same folder. */
    siblings: NameFacts[];
    /** Its batch put the result in the place of the original. */
    wasInPlace?: boolean;
    /** The file is read again when this changes. */
    revision: number;
    /** What the job makes of a file: `Converted`. */
    outputTitle: string;
    /** Missing while the queue is at work. */
    onedit?: (shown: { file: FileDescription; where: Whereabouts; side: Side }) => void;
  }

  let { result, options, siblings, wasInPlace, revision, outputTitle, onedit }: Props = $props();

  const TABS = {
    info: 'Info',
    entries: 'Entries',
    attributes: 'Attributes',
    resources: 'Resources',
    names: 'Names',
  };
  const sides: Record<Side, string> = $derived({ original: 'Original', output: outputTitle });

  let tab = $state<keyof typeof TABS>('info');
  let side = $state<Side>('original');
  let newest = $state.raw<Loaded>();
  let summed = $state.raw<{ for: Loaded; file: FileDescription }>();
  let viewed = $state.raw<{ in: Loaded; bytes: Bytes }>();
  let enlarged = $state.raw<{ in: Loaded; bytes: Bytes }>();
  let saving = $state.raw<{ tone: 'info' | 'danger'; message: string; source: string }>();

  const source = $derived(result.source);
  const output = $derived(outputOf(result, FORMATS));
  const isLink = $derived(result.kind === 'link');
  const loaded = $derived(newest?.from.where.source === source ? newest : undefined);
  const file = $derived(loaded?.file instanceof TwoforkError ? undefined : loaded?.file);

  const load = newestOnly(loadDetails, (details) => {
    if (!showsTheSame(newest, details)) newest = details;
  });
  $effect(() => {
    const { encoding, prefer, nameFrom, decodeNames } = options;
    const reading = { encoding, prefer, nameFrom, decodeNames };
    if (!isLink)
      load({ original: originalOf(result, FORMATS), output, side, reading, status: result.status, revision });
  });

  function saveBytes(details: Loaded, { selection, title }: Bytes) {
    const name = selection.of === 'part' ? `Copy of ${title}` : `${details.from.where.name} (${title})`;
    return save(details, title, { selection, name });
  }

  async function save(
    { from }: Loaded,
    title: string,
    what: { selection: Selection | undefined; name: string; copy?: number },
  ) {
    const report = (tone: 'info' | 'danger', message: string) =>
      (saving = { tone, message, source: from.where.source });
    try {
      report('info', `Saving ${title}…`);
      const saved = await invoke('details:save', { ...from, ...what });
      if (saved) report('info', `Saved as ${baseName(saved)}`);
      else saving = undefined;
    } catch (error) {
      report('danger', `Not saved. ${describeError(error)}`);
    }
  }

  async function addChecksums(details: Loaded) {
    summed = { for: details, file: await invoke('details:describe', { ...details.from, checksums: true }) };
  }

  providePane({
    view: (bytes) => (viewed = loaded && { in: loaded, bytes }),
    save: async (bytes) => loaded && saveBytes(loaded, bytes),
    preview: async (selection, copy) =>
      loaded
        ? invoke('details:preview', { ...loaded.from, selection, copy })
        : { copies: [], index: 0, notes: [] },
    async saveCopy(selection, { copies, index }) {
      const name = `${copies[index]?.stem}${copies[index]?.extension}`;
      if (loaded) await save(loaded, printable(name), { selection, name, copy: index });
    },
    enlarge: (bytes) => (enlarged = loaded && { in: loaded, bytes }),
  });
</script>

{#snippet saveStatus()}
  {#if saving?.source === source}
    <StatusLine failed={saving.tone === 'danger'} ondismiss={() => (saving = undefined)}>
      {saving.message}
    </StatusLine>
  {/if}
{/snippet}

<div class="pane">
  <FileHeading {result} {file}>
    {#if !isLink}
      <IconButton
        icon={Pencil}
        label="Edit type, creator, flags and label"
        disabled={!onedit || !file}
        onclick={() => loaded && file && onedit?.({ file, where: loaded.from.where, side: loaded.side })}
      />
    {/if}
  </FileHeading>
  {#if output && loaded?.hasOriginal !== false && !isLink}
    <div class="sides" role="radiogroup" aria-label="Show">
      {#each Object.entries(sides) as [value, title] (value)}
        <label><input type="radio" {value} bind:group={side} name="details-side" /> {title}</label>
      {/each}
    </div>
  {:else if (result.status === 'converted' || result.status === 'copied') && loaded?.hasOriginal === false && file}
    <p class="sides muted small">
      {wasInPlace
        ? 'This is the converted file, which replaced the original.'
        : 'The source has moved, so this is the converted file.'}
    </p>
  {/if}
  <div class="tabs"><Tabs label="Details" tabs={TABS} bind:selected={tab} /></div>
  {#key `${tab} ${source}`}
    <div class="panel" role="tabpanel" aria-label={TABS[tab]} tabindex="0">
      {#if tab === 'names'}
        <NameTable file={{ ...nameFactsOf(result), isText: file?.dataFork.isText }} {siblings} {options} />
      {:else if isLink}
        <p class="muted">
          A symbolic link is kept as a link. It has no forks, entries or attributes of its own.
        </p>
      {:else if loaded?.file instanceof TwoforkError}
        <p class="unreadable selectable" role="alert">{describeError(loaded.file)}</p>
      {:else if loaded && file}
        {#key file}
          {#if tab === 'info'}
            <DamageList {file} />
            {#if loaded.preview}<FilePreview {file} loading={loaded.preview} />{/if}
            <InfoTab
              file={summed?.for === loaded ? summed.file : file}
              onchecksums={() => addChecksums(loaded)}
            />
          {:else if tab === 'entries'}
            <EntriesTab {file} />
          {:else if tab === 'attributes'}
            <AttributesTab {file} />
          {:else}
            <ResourcesTab {file} preview={loaded.preview} />
          {/if}
          <!-- Below the rest here, or it would fill a small pane on every tab. -->
          {#if tab !== 'info'}<DamageList {file} />{/if}
        {/key}
      {:else}
        <p class="reading muted">Reading…</p>
      {/if}
    </div>
  {/key}
  {#if !viewed && !enlarged}{@render saveStatus()}{/if}
</div>

{#if enlarged && enlarged.in === loaded}
  <ResourceDialog bytes={enlarged.bytes} onclose={() => (enlarged = undefined)}>
    {#if !viewed}{@render saveStatus()}{/if}
  </ResourceDialog>
{/if}

{#if viewed}
  {@const { in: details, bytes } = viewed}
  <ByteViewer
    from={details.from}
    {bytes}
    onsave={() => saveBytes(details, bytes)}
    onclose={() => (viewed = undefined)}
  >
    {@render saveStatus()}
  </ByteViewer>
{/if}

<style>
  .pane {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    height: 100%;
    min-height: 0;
    /* Some fonts would turn the x of 0x40 into a times sign. */
    font-variant-ligatures: none;
  }

  .sides {
    display: flex;
    gap: var(--space-4);
    padding: 0 var(--space-3) var(--space-2);
  }

  label {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  .unreadable {
    color: var(--danger);
    overflow-wrap: anywhere;
  }

  .tabs {
    padding: 0 var(--space-3) var(--space-1);
  }

  .tabs :global(button) {
    padding: 0 2px;
  }

  .panel {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-3);
    min-height: 0;
    padding: var(--space-2) var(--space-3) var(--space-3);
    overflow-y: auto;
    outline-offset: -2px;
  }

  /* Most files are read before this shows, and it would only flicker. */
  .reading {
    animation: appear 0s 300ms backwards;
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
</style>
