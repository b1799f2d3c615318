<!-- A row of tabs. The caller shows the panel, as an element with role="tabpanel". -->
<script lang="ts" generics="Id extends string">
  interface Props {
    label: string;
    /** Titles by id, in order. */
    tabs: Partial<Record<Id, string>>;
    selected: Id;
  }

  let { label, tabs, selected = $bindable() }: Props = $props();
  const ids = $derived(Object.keys(tabs) as Id[]);

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLElement }, index: number) {
    const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const next = (wanted + ids.length) % ids.length;
    selected = ids[next] ?? selected;
    event.currentTarget.parentElement?.querySelectorAll('button')[next]?.focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each ids as id, index (id)}
    <button
      type="button"
      role="tab"
      aria-selected={id === selected}
      tabindex={id === selected ? 0 : -1}
      onclick={() => (selected = id)}
      onkeydown={(event) => onkeydown(event, index)}
    >
      {tabs[id]}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 2px;
    padding: 2px;
    border-radius: calc(var(--radius) + 1px);
    background: var(--surface-sunken);
  }

  button {
    flex: auto;
    height: 24px;
    padding: 0 4px;
    border: 0;
    border-radius: calc(var(--radius) - 1px);
    background: none;
    color: var(--text-muted);
    font-size: var(--text-small);
    font-weight: 500;
    white-space: nowrap;
  }

  button[aria-selected='true'] {
    background: var(--surface-control);
    box-shadow: 0 1px 2px rgb(0 0 0 / 18%);
    color: var(--text);
  }
</style>
