<!-- Hex and text, a page at a time, so the size of a fork does not matter. -->
<script lang="ts">
  import ChevronFirst from '@lucide/svelte/icons/chevron-first';
  import ChevronLast from '@lucide/svelte/icons/chevron-last';
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';
  import type { BytePage } from '../../shared/details/description';
  import { printableLines } from '../../shared/details/wording';
  import { counted } from '../../shared/model/text';
  import Dialog from '../common/Dialog.svelte';
  import { invoke } from '../common/ipc';
  import Tabs from '../common/Tabs.svelte';
  import { describeError, formatCount } from '../common/wording';
  import HexTable from './HexTable.svelte';
  import type { Loaded } from './load-details';
  import type { Bytes } from './pane';

  interface Props {
    from: Loaded['from'];
    bytes: Bytes;
    onsave: () => void;
    onclose: () => void;
    /** Shown below the page. */
    children: Snippet;
  }

  let { from, bytes, onsave, onclose, children }: Props = $props();

  const VIEWS = { hex: 'Hex', text: 'Text' };
  const PAGE_BYTES = { hex: 256, text: 4096 };

  let view = $state<keyof typeof VIEWS>('hex');
  let marked = $derived(bytes.at);
  let position = $derived(bytes.at ?? 0);
  let typed = $state('');
  let problem = $state('');
  let page = $state.raw<BytePage & { offset: number; view: keyof typeof VIEWS }>();

  const size = $derived(PAGE_BYTES[view]);
  const total = $derived(page?.length ?? Infinity);
  const pageAt = (at: number) => Math.floor(Math.max(0, Math.min(at, total - 1)) / size) * size;
  const offset = $derived(pageAt(position));
  const steps = $derived([
    { label: 'First page', key: 'Home', icon: ChevronFirst, to: 0 },
    { label: 'Previous page', key: 'PageUp', icon: ChevronLeft, to: pageAt(offset - size) },
    { label: 'Next page', key: 'PageDown', icon: ChevronRight, to: pageAt(offset + size) },
    { label: 'Last page', key: 'End', icon: ChevronLast, to: page ? pageAt(total) : offset },
  ]);

  $effect(() => {
    const wanted = { offset, view };
    let isCurrent = true;
    invoke('details:page', { ...from, selection: bytes.selection, offset, length: size }).then(
      (read) => isCurrent && (page = { ...read, ...wanted }),
      (error: unknown) => isCurrent && (problem = describeError(error)),
    );
    return () => (isCurrent = false);
  });

  function turnTo(at: number) {
    position = at;
    problem = '';
  }

  function onkeydown(event: KeyboardEvent) {
    const step = steps.find(({ key }) => key === event.key);
    // Home and End keep their meaning in the text field and among the tabs.
    const isTaken =
      event.defaultPrevented || (event.target instanceof HTMLInputElement && !event.key.startsWith('Page'));
    if (!step || isTaken) return;
    event.preventDefault();
    turnTo(step.to);
  }

  function goToTyped(event: KeyboardEvent) {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    const digits = typed.replace(/[\s,]/g, '').replace(/^\$/, '0x');
    if (!/^(\d+|0x[\da-f]+)$/i.test(digits)) problem = 'Type an offset such as 4096 or 0x1000.';
    else if (Number(digits) >= total) problem = `The last byte is at ${formatCount(total - 1)}.`;
    else turnTo((marked = Number(digits)));
  }

  const status = $derived.by(() => {
    if (!page) return '';
    if (page.bytes.length === 0) return 'No bytes are there.';
    const [first, last] = [page.offset, page.offset + page.bytes.length - 1].map((at) => formatCount(at));
    const isPastEnd = marked !== undefined && marked >= total && page.offset + size >= total;
    return `${first} to ${last} of ${counted(total, 'byte')}${isPastEnd ? `; byte ${formatCount(marked ?? 0)} is past the end` : ''}`;
  });
</script>

<svelte:window {onkeydown} />

<Dialog title={bytes.title.replace(/^(.{40}).{2,}$/su, '$1…')} width={640} {onclose}>
  <div class="controls">
    <div class="views"><Tabs label="Show as" tabs={VIEWS} bind:selected={view} /></div>
    <input
      type="text"
      aria-label="Go to offset"
      placeholder="Go to offset"
      bind:value={typed}
      onkeydown={goToTyped}
    />
    {#each steps as { label, icon: Icon, to } (label)}
      <button
        type="button"
        class="button icon"
        title={label}
        aria-label={label}
        aria-disabled={to === offset}
        onclick={() => turnTo(to)}
      >
        <Icon size={15} />
      </button>
    {/each}
  </div>
  <div
    class="page"
    role="tabpanel"
    aria-label={VIEWS[view]}
    tabindex="0"
    {@attach (panel) => void (page && panel.scrollTo(0, 0))}
  >
    {#if page?.view === 'hex'}
      <HexTable bytes={page.bytes} offset={page.offset} {marked} />
    {:else if page}
      <p class="mono selectable">
        {printableLines(page.text.replace(/[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]/g, '·'))}
      </p>
    {/if}
  </div>
  {@render children()}
  {#snippet actions()}
    <p class="status small" class:muted={!problem} class:problem role="status">{problem || status}</p>
    <button type="button" class="button" onclick={onsave}>Save…</button>
    <button type="submit" class="button primary">Done</button>
  {/snippet}
</Dialog>

<style>
  .controls {
    display: flex;
    gap: var(--space-1);
  }

  .views {
    width: 130px;
    margin-right: auto;
  }

  input {
    width: 130px;
    margin-right: var(--space-1);
  }

  [aria-disabled='true'] {
    opacity: 0.4;
  }

  .page {
    height: 306px;
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-bar);
  }

  .page p {
    overflow-wrap: anywhere;
    tab-size: 4;
    white-space: pre-wrap;
  }

  .status {
    flex: 1;
    align-self: center;
  }

  .problem {
    color: var(--danger);
  }
</style>
