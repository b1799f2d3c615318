<script lang="ts">
  import type { WatchedRule } from '../../shared/ipc/background-channels';
  import { kindOf } from '../../shared/model/job-kinds';
  import { counted, printable } from '../../shared/model/text';
  import { app } from '../common/app-state.svelte';
  import Banner from '../common/Banner.svelte';
  import Question from '../common/Question.svelte';
  import { invoke } from '../common/ipc';
  import Tabs from '../common/Tabs.svelte';
  import { baseName, formatCount } from '../common/wording';
  import { presetName } from './describe';
  import RuleActivity from './RuleActivity.svelte';
  import RulePreview from './RulePreview.svelte';

  const TABS = { activity: 'Activity', preview: 'Preview' };

  let { rule, status, onedit }: WatchedRule & { onedit: () => void } = $props();
  let tab = $state<keyof typeof TABS>('activity');
  let asking = $state<'remove' | 'give up' | 'afresh'>();
  const onclose = () => (asking = undefined);
  const kind = $derived(kindOf(rule));
  const name = $derived(baseName(rule.folder));
  const newest = $derived(status.activity[0]?.at);
</script>

{#snippet retry()}
  <button class="button" onclick={() => invoke('watch:retry', rule.id)}>Try again</button>
{/snippet}

{#snippet giveUp()}
  <button class="button" onclick={() => (asking = 'give up')}>Stop waiting…</button>
{/snippet}

{#snippet folderLink(path: string)}
  <button
    class="link truncate"
    title="Show {printable(path)}"
    onclick={() => invoke('app:show-in-folder', path)}
  >
    {printable(path)}
  </button>
{/snippet}

<section aria-label={name}>
  <header>
    <h2 class="truncate">{name}</h2>
    <button class="button" onclick={() => (asking = 'afresh')}>Start afresh…</button>
    <button class="button" onclick={onedit}>Edit</button>
    <button class="button danger" onclick={() => (asking = 'remove')}>Remove</button>
  </header>
  <dl>
    <dt>Folder</dt>
    <dd>{@render folderLink(rule.folder)}</dd>
    <dt>{kind.takesTarget ? 'Convert to' : 'Action'}</dt>
    <dd class="truncate">{presetName(rule, app.settings.presets)}</dd>
    {#if !kind.removesOnly}
      <dt>Save</dt>
      <dd>
        {#if rule.destination.mode === 'folder'}{@render folderLink(rule.destination.path)}{:else}In place,
          replacing the originals{/if}
      </dd>
    {/if}
    {#if rule.include.length > 0}<dt>Include</dt>
      <dd class="truncate">{rule.include.join(', ')}</dd>{/if}
    {#if rule.exclude.length > 0}<dt>Exclude</dt>
      <dd class="truncate">{rule.exclude.join(', ')}</dd>{/if}
  </dl>

  {#if status.state === 'offline'}
    <Banner tone="warning" actions={status.awaitsDisk ? giveUp : undefined}>
      {status.reason} Watching goes on by itself when it is back.
    </Banner>
  {:else if status.state === 'stopped'}
    <Banner tone="danger" actions={retry}>{status.reason}</Banner>
  {:else if status.failed.count > 0}
    <Banner tone="danger" actions={retry}>
      {counted(status.failed.count, 'file')} could not be {kind.words.done}.
    </Banner>
  {:else if status.fallback}<Banner>{status.fallback}</Banner>{/if}

  <div class="tabs">
    <Tabs label="About this rule" tabs={TABS} bind:selected={tab} />
    {#if status.progress}
      <progress aria-label="Progress" value={status.progress.done} max={status.progress.total}></progress>
      <span class="muted small">
        {formatCount(status.progress.done)} of {formatCount(status.progress.total)}
      </span>
    {/if}
  </div>
  <div class="panel" role="tabpanel" aria-label={TABS[tab]} tabindex="0">
    {#if tab === 'activity'}
      <RuleActivity {rule} {status} />
    {:else}
      {#key newest}<RulePreview {rule} />{/key}
    {/if}
  </div>
</section>

{#if asking === 'give up'}
  <Question
    title="Go on without that disk?"
    cancel="Keep waiting"
    answer="Go on"
    {onclose}
    onanswer={() => invoke('watch:give-up-disks', rule.id)}
  >
    <p>
      The rule will use whatever is at its folders now: another disk, or this computer’s own. A new
      destination gets every file again.
    </p>
  </Question>
{:else if asking === 'afresh'}
  <Question
    title="Start afresh in {name}?"
    answer="Start afresh"
    {onclose}
    onanswer={() => invoke('watch:save', { ...rule, since: Date.now() })}
  >
    <p>
      The rule takes every file in the folder again, also those that were undone or whose results were moved.
      Results that are already there are not written twice.
    </p>
  </Question>
{:else if asking === 'remove'}
  <Question
    title="Stop watching {name}?"
    answer="Remove rule"
    {onclose}
    onanswer={() => invoke('watch:remove', rule.id)}
  >
    <p>The rule is removed. No files are touched.</p>
  </Question>
{/if}

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
    padding: var(--space-3) var(--space-4) 0;
  }

  header,
  .tabs {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  h2,
  progress {
    flex: 1;
  }

  .tabs > :global([role='tablist']) {
    width: 180px;
    margin-right: var(--space-2);
  }

  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-1) var(--space-4);
    margin: 0;
  }

  dt {
    color: var(--text-muted);
  }

  dd {
    margin: 0;
  }

  .link {
    display: block;
    max-width: 100%;
  }

  .panel {
    flex: 1;
    min-height: 0;
    margin: 0 calc(-1 * var(--space-4));
    padding: 0 var(--space-4) var(--space-3);
    overflow-y: auto;
    border-top: 1px solid var(--border);
    outline-offset: -2px;
  }
</style>
