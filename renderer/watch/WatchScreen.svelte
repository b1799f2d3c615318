<script lang="ts">
  import FolderSync from '@lucide/svelte/icons/folder-sync';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import { tick } from 'svelte';
  import type { WatchedRule } from '../../shared/ipc/background-channels';
  import { DEFAULT_OPTIONS } from '../../shared/model/options';
  import type { WatchRule } from '../../shared/watch/rule';
  import EmptyState from '../common/EmptyState.svelte';
  import { invoke, subscribe } from '../common/ipc';
  import { usePreferences } from '../common/preferences.svelte';
  import RuleDetails from './RuleDetails.svelte';
  import RuleEditor from './RuleEditor.svelte';
  import RuleRow from './RuleRow.svelte';

  const preferences = usePreferences();
  let rules = $state.raw<WatchedRule[]>();
  let selectedId = $state<string>();
  let editing = $state.raw<WatchRule>();
  let list = $state<HTMLElement>();
  const selected = $derived(rules?.find(({ rule }) => rule.id === selectedId) ?? rules?.[0]);
  const paused = $derived(preferences.current?.watchingPaused ?? false);

  const load = async () => void (rules = await invoke('watch:rules'));
  $effect(() => {
    void load();
    return subscribe('watch:changed', (changed) => (rules = changed));
  });

  function add() {
    editing = {
      id: crypto.randomUUID(),
      folder: '',
      destination: { mode: 'folder', path: '' },
      options: DEFAULT_OPTIONS,
      include: [],
      exclude: [],
      poll: false,
      enabled: true,
      since: Date.now(),
    };
  }

  async function saved(id: string) {
    await load();
    selectedId = id;
    editing = undefined;
    // The button that opened the editor may have gone with the empty screen.
    await tick();
    list?.querySelector<HTMLElement>('[aria-current="true"]')?.focus();
  }
</script>

{#if rules && selected}
  <div class="watch">
    <div class="side">
      <ul aria-label="Rules" bind:this={list}>
        {#each rules as { rule, status } (rule.id)}
          <RuleRow
            {rule}
            {status}
            selected={rule.id === selected.rule.id}
            onselect={() => (selectedId = rule.id)}
          />
        {/each}
      </ul>
      <div class="bar">
        <button class="button" onclick={add}><Plus size={15} />Add folder</button>
        <button class="button" onclick={() => preferences.update({ watchingPaused: !paused })}>
          {#if paused}<Play size={14} />Resume{:else}<Pause size={14} />Pause all{/if}
        </button>
      </div>
    </div>
    {#key selected.rule.id}
      <RuleDetails rule={selected.rule} status={selected.status} onedit={() => (editing = selected.rule)} />
    {/key}
  </div>
{:else if rules}
  <EmptyState icon={FolderSync} title="Convert files as they arrive">
    Choose a folder, and Twofork converts whatever lands in it, or clears away its needless ._ files, even
    with this window closed.
    {#snippet actions()}<button class="button primary" onclick={add}>
        <Plus size={15} />Add folder
      </button>{/snippet}
  </EmptyState>
{/if}

{#if editing}
  <!-- The rule may be switched on or off just as the editor opens, and saving must not undo that. -->
  {@const { enabled } = rules?.find(({ rule }) => rule.id === editing?.id)?.rule ?? editing}
  <RuleEditor rule={{ ...editing, enabled }} onsaved={saved} onclose={() => (editing = undefined)} />
{/if}

<style>
  .watch {
    display: grid;
    grid-template: minmax(0, 1fr) / clamp(270px, 30%, 340px) minmax(0, 1fr);
  }

  .side {
    display: flex;
    flex-direction: column;
    border-right: 1px solid var(--border);
    background: var(--surface-bar);
  }

  ul {
    flex: 1;
    padding: var(--space-2);
    overflow-y: auto;
  }

  .bar {
    display: flex;
    justify-content: space-between;
    padding: var(--space-2) var(--space-3);
    border-top: 1px solid var(--border);
  }
</style>
