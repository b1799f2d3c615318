<script lang="ts">
  import Inbox from '@lucide/svelte/icons/inbox';
  import type { WatchedRule } from '../../shared/ipc/background-channels';
  import { WAIT_REASONS } from '../../shared/watch/status';
  import EmptyState from '../common/EmptyState.svelte';
  import { withoutFlags } from '../common/wording';
  import { below, outcomeOf, timeOf } from './describe';
  import FileLine from './FileLine.svelte';
  import FileLines from './FileLines.svelte';

  let { rule, status }: WatchedRule = $props();
  const { failed, waiting, activity } = $derived(status);
</script>

{#if failed.count > 0}
  <FileLines label="Failed" hidden={failed.count - failed.first.length}>
    {#each failed.first as { path, failure } (path)}
      <FileLine
        kind="failed"
        text={below(rule.folder, path)}
        remarks={[failure.message, withoutFlags(failure.advice)]}
      />
    {/each}
  </FileLines>
{/if}
{#if waiting.count > 0}
  <FileLines label="Waiting" hidden={waiting.count - waiting.first.length}>
    {#each waiting.first as { path, reason } (path)}
      {@const isPaused = status.state === 'paused' && reason === 'settling'}
      <FileLine
        kind="waiting"
        text={below(rule.folder, path)}
        remarks={[isPaused ? 'Waiting until you resume' : WAIT_REASONS[reason]]}
      />
    {/each}
  </FileLines>
{/if}
{#if activity.length > 0}
  <FileLines label="Recent activity">
    {#each activity as entry, index (index)}
      {#if entry.kind === 'note'}
        <FileLine kind="note" text={entry.text} time={timeOf(entry.at)} />
      {:else}
        <FileLine
          kind={entry.outcome === 'written' || entry.outcome === 'present' ? 'done' : 'note'}
          text={below(rule.folder, entry.source)}
          outcome={outcomeOf(rule, entry.outputs, entry.outcome)}
          remarks={entry.notices.map(withoutFlags)}
          time={timeOf(entry.at)}
        />
      {/if}
    {/each}
  </FileLines>
{:else if failed.count + waiting.count === 0}
  <EmptyState icon={Inbox} title={rule.enabled ? 'Nothing has arrived yet' : 'This rule is switched off'}>
    {rule.enabled
      ? 'Files that you put in this folder show up here.'
      : 'Preview shows what it would do if you switched it on.'}
  </EmptyState>
{/if}
