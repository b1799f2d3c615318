<!-- Every conversion option but the target and the naming rules. -->
<script lang="ts">
  import { type JobKind, kindOf } from '../../shared/model/job-kinds';
  import type { ConvertOptions } from '../../shared/model/options';
  import Checkbox from './Checkbox.svelte';
  import DiskFields from './DiskFields.svelte';
  import Field from './Field.svelte';
  import { heeds } from './formats';
  import FruitFields from './FruitFields.svelte';
  import {
    CONFLICT_LABELS,
    ENCODING_LABELS,
    FOLDER_NAME_LABELS,
    HEADER_LABELS,
    NAME_CODE_LABELS,
    NAME_SOURCE_LABELS,
    OPTION_LABELS,
    PREFERENCE_LABELS,
    TOO_BIG_LABELS,
  } from './option-labels';
  import Select from './Select.svelte';
  import { withOption } from './with-option';

  /** A kind of job that takes no target gets only the fields of its own options. */
  let { options = $bindable(), kind = kindOf({}) }: { options: ConvertOptions; kind?: JobKind } = $props();

  const takes = (key: keyof ConvertOptions) => kind.sharedOptions?.includes(key) ?? true;

  function set<Key extends keyof ConvertOptions>(key: Key, value: ConvertOptions[Key] | undefined) {
    options = withOption(options, key, value);
  }

  function setLines(key: 'drop' | 'exclude', text: string) {
    const names = text
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    set(key, names.length > 0 ? names : undefined);
  }
</script>

{#snippet lines(key: 'drop' | 'exclude', hint: string)}
  <Field label={OPTION_LABELS[key]} {hint}>
    <textarea
      rows="2"
      spellcheck="false"
      placeholder="None"
      value={options[key]?.join('\n') ?? ''}
      onchange={({ currentTarget }) => setLines(key, currentTarget.value)}></textarea>
  </Field>
{/snippet}

{#if kind.takesTarget && heeds(options.to, 'diskSize')}
  <h3>The disk image</h3>
  <DiskFields bind:options />
{/if}

<h3>Reading</h3>
{@render lines('exclude', 'One pattern a line, such as .git or *.bak')}
{#if takes('open')}
  <Checkbox
    bind:checked={() => options.open === true, (open) => set('open', open || undefined)}
    label={OPTION_LABELS.open}
    hint="Their files are converted. The image or archive itself is never changed."
  />
  <Checkbox
    bind:checked={() => options.unpack || options.open === true, (unpack) => set('unpack', unpack)}
    disabled={options.open}
    label={OPTION_LABELS.unpack}
    hint="Zip, mail, MacBinary and BinHex. Those that you add directly are always opened."
  />
  <Checkbox
    bind:checked={options.salvage}
    label={OPTION_LABELS.salvage}
    hint="Saves what is readable. The damaged original always stays."
  />
  <Field label={OPTION_LABELS.encoding}>
    <Select bind:value={options.encoding} labels={ENCODING_LABELS} />
  </Field>
  <Field label={OPTION_LABELS['decode-names']}>
    <Select
      bind:value={
        () => options.decodeNames ?? 'none', (code) => set('decodeNames', code === 'none' ? undefined : code)
      }
      labels={NAME_CODE_LABELS}
    />
  </Field>
  <Field label={OPTION_LABELS['name-from']}>
    <Select
      bind:value={
        () => options.nameFrom ?? 'stored', (from) => set('nameFrom', from === 'stored' ? undefined : from)
      }
      labels={NAME_SOURCE_LABELS}
    />
  </Field>
  <Field label={OPTION_LABELS.prefer}>
    <Select
      bind:value={
        () => options.prefer ?? 'newer', (copy) => set('prefer', copy === 'newer' ? undefined : copy)
      }
      labels={PREFERENCE_LABELS}
    />
  </Field>

  <h3>Writing</h3>
  {#if kind.takesTarget && heeds(options.to, 'fruit')}
    <FruitFields bind:fruit={() => options.fruit, (fruit) => set('fruit', fruit)} />
  {/if}
  <Field label="If the name is taken">
    <Select bind:value={options.onConflict} labels={CONFLICT_LABELS} />
  </Field>
  <Field label={OPTION_LABELS['folder-name']}>
    <Select
      bind:value={
        () => options.folderName ?? 'volume',
        (name) => set('folderName', name === 'volume' ? undefined : name)
      }
      labels={FOLDER_NAME_LABELS}
    />
  </Field>
{/if}
{#if kind.takesTarget}
  <Field label="If too big for attributes">
    <Select bind:value={options.ifTooBig} labels={TOO_BIG_LABELS} />
  </Field>
  <Field label="Header version"><Select bind:value={options.header} labels={HEADER_LABELS} /></Field>
  {@render lines('drop', 'One name a line, such as com.apple.quarantine')}
  <Checkbox
    bind:checked={options.carry}
    label="Keep what the target has no place for"
    hint="It travels in a private entry, and comes back when you convert again."
  />
  <Checkbox
    bind:checked={() => options.guessTypes === true, (guess) => set('guessTypes', guess || undefined)}
    label={OPTION_LABELS['guess-types']}
    hint="From content and extension, so that a download opens with a double click."
  />
  <Checkbox
    bind:checked={options.all}
    label={OPTION_LABELS.all}
    hint="Otherwise a file with no Mac details is copied as it is."
  />
  <Checkbox
    bind:checked={options.allowLoss}
    label={OPTION_LABELS['allow-loss']}
    hint="Otherwise such files are left alone until you agree."
  />
{/if}

<style>
  h3 {
    padding: var(--space-2) 0 var(--space-1);
    border-bottom: 1px solid var(--border);
    color: var(--text-muted);
  }

  textarea {
    padding-block: var(--space-1);
    resize: none;
  }
</style>
