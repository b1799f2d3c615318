<!-- What a rule would do with the files that are in its folder now. -->
<script lang="ts">
  import { kindOf } from '../../shared/model/job-kinds';
  import { counted } from '../../shared/model/text';
  import type { WatchRule } from '../../shared/watch/rule';
  import type { RulePreview } from '../../shared/watch/status';
  import { invoke } from '../common/ipc';
  import { withoutFlags } from '../common/wording';
  import { below, outcomeOf } from './describe';
  import FileLine from './FileLine.svelte';
  import FileLines from './FileLines.svelte';

  const TYPING_PAUSE_MS = 250;

  let { rule }: { rule: WatchRule } = $props();
  let preview = $state.raw<RulePreview | Error>();
  // Each change of status brings a new but equal rule, which needs no new preview.
  const asked = $derived(JSON.stringify(rule));

  $effect(() => {
    const wanted: WatchRule = JSON.parse(asked);
    let isCurrent = true;
    preview = undefined;
    const timer = setTimeout(async () => {
      const answer = await invoke('watch:preview', wanted).catch((error: Error) => error);
      if (isCurrent && answer) preview = answer;
    }, TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  });

  function summaryOf({ items, failing, skipping = 0, done, orphans }: RulePreview): string {
    const work = items.count - failing - skipping;
    const { removesOnly, takesTarget, words } = kindOf(rule);
    if (removesOnly) {
      const removed = work > 0 ? `${counted(work, 'file')} would be cleaned.` : 'Nothing to clean now.';
      return done > 0
        ? `${removed} ${counted(done, 'file keeps its header', 'files keep their headers')}.`
        : removed;
    }
    return [
      work > 0
        ? `${counted(work, 'item')} would be ${words.done}${takesTarget ? ' or copied' : ''}.`
        : `Nothing to ${words.verb} now.`,
      skipping > 0 && `${counted(skipping, 'item')} would be skipped.`,
      failing > 0 && `${counted(failing, 'item')} would fail.`,
      orphans > 0 && `${counted(orphans, 'header')} would wait for a data file.`,
      done > 0 && `${counted(done, 'item needs', 'items need')} no work.`,
    ]
      .filter(Boolean)
      .join(' ');
  }
</script>

<p role="status">
  {preview instanceof Error ? preview.message : preview ? summaryOf(preview) : 'Looking through the folder…'}
</p>
{#if preview && !(preview instanceof Error) && preview.items.count > 0}
  <FileLines label="What it would do" hidden={preview.items.count - preview.items.first.length}>
    {#each preview.items.first as { source, outputs, notices, error, status }, index (index)}
      <FileLine
        kind={error ? 'failed' : 'planned'}
        text={below(rule.folder, source)}
        outcome={error ? undefined : outcomeOf(rule, outputs, status === 'skipped' ? status : 'written')}
        remarks={error ? [error.message] : notices.map(({ message }) => withoutFlags(message))}
      />
    {/each}
  </FileLines>
{/if}

<style>
  p {
    padding: var(--space-2) 0 var(--space-1);
    font-weight: 500;
    overflow-wrap: anywhere;
  }
</style>
