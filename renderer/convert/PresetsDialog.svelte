<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import { capitalised } from '../../shared/details/wording';
  import { MAX_PRESET_NAME, type Preset } from '../../shared/ipc/settings';
  import type { WatchRule } from '../../shared/watch/rule';
  import { areEqual } from '../watch/rule-form';
  import { queue } from './queue-state.svelte';
  import { app, updateSettings } from '../common/app-state.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import Question from '../common/Question.svelte';
  import Dialog from '../common/Dialog.svelte';
  import IconButton from '../common/IconButton.svelte';
  import { invoke } from '../common/ipc';
  import { baseName, describeChoices } from '../common/wording';

  let { onclose }: { onclose: () => void } = $props();
  let typed = $state('');
  const name = $derived(typed.trim());
  const presets = $derived(app.settings.presets);
  const namesake = $derived(presets.find((preset) => preset.name === name));
  const without = (unwanted?: Preset) => presets.filter((preset) => preset !== unwanted);

  let toDelete = $state.raw<Preset>();
  /** The watch rules that follow the preset which is about to be updated. */
  let followers = $state.raw<WatchRule[]>([]);
  let changesRules = $state(false);
  const isConverting = $derived(queue.kind.takesTarget);

  async function askOrSave() {
    if (!name || !isConverting) return;
    const rules = namesake ? (await invoke('watch:rules')).map(({ rule }) => rule) : [];
    followers = rules.filter(
      (rule) => rule.preset === namesake?.id && !areEqual(rule.options, app.settings.options),
    );
    changesRules = false;
    if (followers.length === 0) await save();
  }

  async function save() {
    const { options, destination } = app.settings;
    for (const rule of followers)
      await invoke('watch:save', changesRules ? { ...rule, options } : { ...rule, preset: undefined });
    const preset = { id: namesake?.id ?? crypto.randomUUID(), name, options, destination };
    updateSettings({ presets: [...without(namesake), preset].sort((a, b) => a.name.localeCompare(b.name)) });
    typed = '';
  }

  function use({ options, destination }: Preset) {
    updateSettings({ options, destination });
    void invoke('queue:cleaning', undefined);
    onclose();
  }
</script>

<Dialog title="Presets" {onclose} onsubmit={askOrSave}>
  {#if presets.length > 0}
    <ul class="card">
      {#each presets as preset (preset.id)}
        <li>
          <div class="truncate">
            <h3 class="truncate">{preset.name}</h3>
            <span class="muted small">{describeChoices(preset)}</span>
          </div>
          <button type="button" class="button" aria-label="Use {preset.name}" onclick={() => use(preset)}>
            Use
          </button>
          <IconButton icon={Trash} label="Delete {preset.name}" onclick={() => (toDelete = preset)} />
        </li>
      {/each}
    </ul>
  {:else}
    <p class="muted">A preset remembers the target, the names, where to save and every option.</p>
  {/if}
  {#if !isConverting}
    <p class="muted">
      {capitalised(queue.kind.words.doing)} has no choices to save. A preset is for converting.
    </p>
  {:else}
    <div class="new">
      <label for="preset-name">Save the current choices as</label>
      <input id="preset-name" type="text" maxlength={MAX_PRESET_NAME} placeholder="Name" bind:value={typed} />
      <button type="submit" class="button" disabled={!name}>{namesake ? 'Update' : 'Save'}</button>
      <p class="muted small truncate">{describeChoices(app.settings)}</p>
    </div>
  {/if}
  {#snippet actions()}
    <button type="button" class="button primary" onclick={onclose}>Done</button>
  {/snippet}
</Dialog>

{#if toDelete}
  <Question
    title="Delete the preset “{toDelete.name}”?"
    answer="Delete"
    tone="danger"
    onanswer={() => updateSettings({ presets: without(toDelete) })}
    onclose={() => (toDelete = undefined)}
  >
    <p>Watch folders that follow it keep their options.</p>
  </Question>
{:else if followers.length > 0}
  <Question
    title="Update the preset “{name}”?"
    answer="Update"
    onanswer={save}
    onclose={() => (followers = [])}
  >
    <p>These watch folders follow it:</p>
    <ul>
      {#each followers as { id, folder, destination } (id)}
        <li>
          <span>
            <b>{baseName(folder)}</b>: {destination.mode === 'replace'
              ? 'every file in it would be replaced'
              : `every file would be written to ${baseName(destination.path)} again`}.
          </span>
        </li>
      {/each}
    </ul>
    <Checkbox
      bind:checked={changesRules}
      label="Change these watch folders too"
      hint="Otherwise they keep their options, and stop following the preset."
    />
  </Question>
{/if}

<style>
  li {
    display: grid;
    grid-template-columns: 1fr auto auto;
    align-items: center;
    gap: var(--space-1);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
  }

  li + li {
    border-top: 1px solid var(--border);
  }

  .new {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: var(--space-1) var(--space-2);
  }

  .new :is(label, p) {
    grid-column: 1 / -1;
  }
</style>
