<script lang="ts">
  import ArrowRight from '@lucide/svelte/icons/arrow-right';
  import Check from '@lucide/svelte/icons/check';
  import type { QueueRow } from '../../shared/ipc/queue-channels';
  import { printable } from '../../shared/model/text';
  import { baseName, outputNames, withoutFlags } from '../common/wording';
  import FileIcon from '../details/FileIcon.svelte';
  import { rankedNotices, statusBadge, whatItBecomes, whatItIs } from './row-text';

  let { row }: { row: QueueRow } = $props();
  const result = $derived(row.result);
  const name = $derived(baseName(result.source));
  const error = $derived(result.status === 'failed' ? result.error : undefined);
  const notices = $derived(rankedNotices(row));
  const remark = $derived(printable(notices.map(({ message }) => message).join(' ')));
  const outputs = $derived(outputNames(result.outputs));
  const badge = $derived(statusBadge(row));
</script>

<div class="row" class:failed={error} class:remarked={remark}>
  <span class="icon"><FileIcon {result} /></span>
  <span class="name truncate" title={printable(result.source)}>{name}</span>
  <span class="kind truncate muted small">{whatItIs(row)}</span>
  {#if error}
    <span class="becomes cause truncate" title={printable(error.message)}>{printable(error.message)}</span>
    <span class="remark truncate muted small">{withoutFlags(error.advice)}</span>
  {:else}
    {#if outputs}<span class="arrow muted"><ArrowRight size={14} /></span>{/if}
    <span class="becomes truncate" title={result.outputs.map(printable).join('\n')}>{outputs}</span>
    <span class="remark truncate small {notices[0]?.code}" title={remark}>
      {remark || whatItBecomes(row)}
    </span>
  {/if}
  <span class="status">
    {#if row.fraction === undefined}
      <span class="badge {badge.tone}">
        {#if badge.tone === 'success'}<Check size={12} strokeWidth={3} />{/if}{badge.text}
      </span>
    {:else}
      <progress value={row.fraction} aria-label="Progress of {name}"></progress>
    {/if}
  </span>
</div>

<style>
  .row {
    display: grid;
    grid-template:
      'icon name arrow becomes status' auto
      'icon kind arrow remark status' auto
      / 32px minmax(0, 5fr) 14px minmax(0, 6fr) 98px;
    align-content: center;
    align-items: center;
    column-gap: 10px;
    height: 100%;
    padding: 0 var(--space-3);
  }

  .icon {
    display: grid;
    grid-area: icon;
    place-items: center;
  }

  .name {
    grid-area: name;
    font-weight: 500;
  }

  .kind {
    grid-area: kind;
  }

  .arrow {
    display: flex;
    grid-area: arrow;
  }

  .becomes {
    grid-area: becomes;
  }

  .cause {
    color: var(--danger);
  }

  .remark {
    grid-area: remark;
    color: var(--text-muted);
  }

  .remark:is(.loss, .salvaged, .conflict, .orphan) {
    color: var(--warning);
  }

  .status {
    display: flex;
    grid-area: status;
    justify-content: flex-end;
  }

  :global([aria-selected='true']) .badge.accent {
    background: var(--surface);
  }

  progress {
    width: 80px;
  }

  /* With little room, a message takes the whole second line. */
  @container (max-width: 600px) {
    .row {
      grid-template:
        'icon name arrow becomes status' auto
        'icon kind kind kind status' auto
        / 32px minmax(0, 5fr) 14px minmax(0, 6fr) 98px;
      column-gap: var(--space-2);
    }

    .remark,
    :is(.failed, .remarked) .kind {
      display: none;
    }

    .remarked:not(.failed) .remark,
    .cause {
      display: block;
      grid-area: kind;
      font-size: var(--text-small);
    }

    .failed .name {
      grid-column-end: becomes;
    }
  }
</style>
