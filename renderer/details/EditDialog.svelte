<!-- Changes the type, creator, flags and label of one file or of a selection. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { FileDescription } from '../../shared/details/description';
  import { editOf, type EditOutcome, FLAG_NAMES, formOf } from '../../shared/details/finder-form';
  import { capitalised, flagList } from '../../shared/details/wording';
  import type { FinderEdit } from '../../shared/model/finder-edit';
  import { LABELS } from '../../shared/model/finder-info';
  import { counted, printable } from '../../shared/model/text';
  import Banner from '../common/Banner.svelte';
  import Dialog from '../common/Dialog.svelte';
  import { describeError, formatCount, withoutFlags } from '../common/wording';
  import CodeFields from './CodeFields.svelte';

  interface Props {
    title: string;
    /** Missing for a selection. */
    file?: FileDescription;
    /** Which files change. */
    note: string;
    apply: (edit: FinderEdit) => Promise<EditOutcome>;
    onclose: () => void;
  }

  let { title, file, note, apply, onclose }: Props = $props();

  const before = untrack(() => formOf(file));
  let form = $state(structuredClone(before));
  let isApplying = $state(false);
  let problem = $state('');
  let outcome = $state.raw<EditOutcome>();

  async function submit() {
    if (isApplying) return;
    [isApplying, problem, outcome] = [true, '', undefined];
    try {
      const edit = editOf(before, $state.snapshot(form));
      outcome = edit && (await apply(edit));
      if (!outcome?.failed) onclose();
    } catch (error) {
      problem = describeError(error);
    }
    isApplying = false;
  }

  /** In a selection, a third press leaves the flag as each file has it. */
  function turn(flag: (typeof FLAG_NAMES)[number], box: HTMLInputElement) {
    form.flags[flag] = !file && form.flags[flag] === false ? undefined : !form.flags[flag];
    box.checked = form.flags[flag] ?? false;
  }
</script>

<Dialog {title} width={480} {onclose} onsubmit={submit}>
  {#if problem}
    <Banner tone="danger">{problem}</Banner>
  {:else if outcome?.failed}
    <Banner tone="danger">
      {#if !file}
        <b>{formatCount(outcome.changed)} changed; {counted(outcome.failed, 'item')} could not be.</b>
      {/if}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
      <ul tabindex="0">
        {#each outcome.failures as { name, message }, at (at)}
          <li>{file ? 'Not changed.' : `${printable(name)}:`} {withoutFlags(message)}</li>
        {/each}
        {#if outcome.failed > outcome.failures.length}<li>…</li>{/if}
      </ul>
    </Banner>
  {/if}
  <div class="fields">
    {#if file?.kind !== 'folder'}<CodeFields bind:form isSelection={!file} />{/if}
    <label>
      <span>Label</span>
      <select bind:value={form.label}>
        {#if !file}<option value={undefined}>As it is</option>{/if}
        {#each LABELS as label (label)}<option value={label}>{capitalised(label)}</option>{/each}
      </select>
    </label>
    <span>Flags</span>
    <fieldset aria-label="Flags">
      {#each FLAG_NAMES as flag (flag)}
        <label>
          <input
            type="checkbox"
            checked={form.flags[flag] ?? false}
            indeterminate={form.flags[flag] === undefined}
            onchange={({ currentTarget }) => turn(flag, currentTarget)}
          />
          {capitalised(flagList([flag]))}
        </label>
      {/each}
    </fieldset>
  </div>
  <p class="muted small">{note} Nothing else changes, and Undo takes it back.</p>
  {#snippet actions()}
    <button type="button" class="button" onclick={onclose}>{outcome?.changed ? 'Close' : 'Cancel'}</button>
    <button type="submit" class="button primary" aria-disabled={isApplying}>
      {isApplying ? 'Changing…' : 'Change'}
    </button>
  {/snippet}
</Dialog>

<style>
  .fields {
    display: grid;
    grid-template-columns: 56px minmax(0, 1fr);
    align-items: baseline;
    gap: var(--space-2);
  }

  .fields > :global(label) {
    display: contents;
  }

  fieldset {
    display: grid;
    grid-template-columns: repeat(3, auto);
    align-self: start;
    gap: 6px var(--space-2);
  }

  span:has(+ fieldset) {
    align-self: start;
  }

  fieldset label {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  ul {
    max-height: 76px;
    overflow-y: auto;
  }
</style>
