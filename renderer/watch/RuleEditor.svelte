<script lang="ts">
  import type { ConvertOptions } from '../../shared/model/options';

  import type { WatchRule } from '../../shared/watch/rule';
  import { app } from '../common/app-state.svelte';
  import Banner from '../common/Banner.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import Dialog from '../common/Dialog.svelte';
  import { invoke } from '../common/ipc';
  import Select from '../common/Select.svelte';
  import ActionChoice from './ActionChoice.svelte';
  import FolderField from './FolderField.svelte';
  import { choiceFor, formOf, kindIn, modeIn, optionsIn, withForm } from './rule-form';
  import RuleOptions from './RuleOptions.svelte';
  import RulePreview from './RulePreview.svelte';

  const SAVE_LABELS = { folder: 'In another folder', replace: 'In place, replacing the originals' };

  interface Props {
    rule: WatchRule;
    onsaved: (id: string) => void;
    onclose: () => void;
  }

  const { rule, onsaved, onclose }: Props = $props();
  const id = $props.id();

  // svelte-ignore state_referenced_locally (the form starts from the rule, and then goes its own way)
  const form = $state(formOf(rule, app.settings.presets));
  let showsOptions = $state(false);
  let problem = $state<string>();

  const kind = $derived(kindIn(form));
  const draft = $derived(withForm(rule, $state.snapshot(form), app.settings.presets));

  $effect(() => {
    const checked = draft;
    if (!checked.success) return void (problem = undefined);
    void invoke('watch:refusal', checked.output).then((refusal) => {
      if (checked === draft) problem = refusal;
    });
  });

  function setOptions(options: ConvertOptions) {
    const preset = app.settings.presets.find(({ id }) => id === form.choice);
    Object.assign(form, kind.takesTarget ? choiceFor(options, preset) : { own: options });
  }

  async function save() {
    if (!draft.success) {
      const isPath = draft.issues[0].type === 'regex';
      problem = isPath ? 'Give the full path of each folder, or use Choose.' : draft.issues[0].message;
      return;
    }
    try {
      await invoke('watch:save', draft.output);
      onsaved(rule.id);
    } catch (error) {
      problem = (error as Error).message;
    }
  }
</script>

<Dialog
  title={rule.folder ? 'Edit watch folder' : 'Add a watch folder'}
  width={750}
  {onclose}
  onsubmit={save}
>
  <div class="columns">
    <div class="fields">
      <FolderField label="Folder" bind:path={form.folder} />
      <ActionChoice bind:choice={form.choice} own={form.own} onoptions={() => (showsOptions = true)} />
      {#if kind.removesOnly}
        <p class="muted small">
          Removes the headers that hold only what systems note for themselves, once they have stopped
          changing. Forks, tags and labels stay. Each batch can be undone in History.
        </p>
      {:else}
        {#if kind.destinations.includes('replace')}
          <label for="{id}-save">Save</label>
          <Select id="{id}-save" bind:value={form.mode} labels={SAVE_LABELS} />
        {/if}
        {#if modeIn(form) === 'folder'}
          <FolderField label="Destination" bind:path={form.path} />
        {:else}
          <p class="muted small">
            Originals are kept until you clear them in History, so each batch can be undone.
          </p>
        {/if}
      {/if}
      <label for="{id}-include">Include</label>
      <textarea
        id="{id}-include"
        rows="2"
        placeholder="Everything"
        aria-describedby="{id}-patterns"
        bind:value={form.include}></textarea>
      <label for="{id}-exclude">Exclude</label>
      <textarea
        id="{id}-exclude"
        rows="2"
        placeholder="Nothing"
        aria-describedby="{id}-patterns"
        bind:value={form.exclude}></textarea>
      <p id="{id}-patterns" class="muted small">
        One pattern a line, such as <code>*.as</code> or <code>Drafts/</code>
      </p>
      <div class="poll">
        <Checkbox
          bind:checked={form.poll}
          label="Poll for changes"
          hint="For network shares, which do not report them."
        />
      </div>
    </div>
    <div class="preview">
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
      <div role="region" aria-label="Preview" tabindex="0">
        <h3 class="muted">What it would do now</h3>
        {#if problem}
          <Banner tone="danger">{problem}</Banner>
        {:else if draft.success}
          <RulePreview rule={draft.output} />
        {:else}
          <p class="muted">Choose the folders to see it. Nothing is changed until you save the rule.</p>
        {/if}
      </div>
    </div>
  </div>
  {#snippet actions()}
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button type="submit" class="button primary">Save rule</button>
  {/snippet}
</Dialog>

{#if showsOptions}
  <RuleOptions
    {kind}
    initial={optionsIn(form, app.settings.presets)}
    onchosen={setOptions}
    onclose={() => (showsOptions = false)}
  />
{/if}

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 280px;
    gap: var(--space-4);
  }

  .fields {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: baseline;
    gap: var(--space-2) var(--space-3);
  }

  .fields p,
  .poll {
    grid-column: 2;
  }

  textarea {
    padding-block: var(--space-1);
    resize: none;
  }

  /* The form sets the height, and the preview scrolls within it. */
  .preview {
    position: relative;
  }

  [role='region'] {
    position: absolute;
    inset: 0;
    padding: var(--space-2) var(--space-3);
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--surface-bar);
  }

  h3 {
    margin-bottom: var(--space-1);
  }
</style>
