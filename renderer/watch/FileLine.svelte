<!-- One line of a rule's activity or preview. -->
<script lang="ts">
  import File from '@lucide/svelte/icons/file';
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Clock from '@lucide/svelte/icons/clock';
  import Info from '@lucide/svelte/icons/info';
  import { printable } from '../../shared/model/text';

  const ICONS = { planned: File, done: Check, failed: CircleAlert, waiting: Clock, note: Info };

  interface Props {
    kind: keyof typeof ICONS;
    text: string;
    /** What it became, or will become. */
    outcome?: string;
    remarks?: string[];
    time?: string;
  }

  let { kind, text, outcome, remarks = [], time }: Props = $props();
  const Icon = $derived(ICONS[kind]);
</script>

<li>
  <span class="symbol {kind}"><Icon size={15} /></span>
  <div class="selectable">
    <p>
      {text}{#if outcome}<span class="muted">{` → ${outcome}`}</span>{/if}
    </p>
    {#each remarks as remark, index (index)}<p class="muted small">{printable(remark)}</p>{/each}
  </div>
  {#if time}<span class="muted small">{time}</span>{/if}
</li>

<style>
  li {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
    padding: 6px 0;
  }

  div {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .symbol {
    display: flex;
    align-self: start;
    padding-top: 2px;
    color: var(--text-muted);
  }

  .done {
    color: var(--success);
  }

  .failed {
    color: var(--danger);
  }
</style>
