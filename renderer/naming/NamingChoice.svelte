<!-- One radio button, with what it would do to the sample name. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    group: string;
    title: string;
    hint: string;
    checked: boolean;
    onchoose: () => void;
    children: Snippet;
  }

  let { group, title, hint, checked, onchoose, children }: Props = $props();
  const id = $props.id();
</script>

<label class:checked>
  <input
    type="radio"
    name={group}
    {checked}
    onchange={onchoose}
    aria-labelledby="{id}-title"
    aria-describedby="{id}-hint {id}-example"
  />
  <span>
    <span id="{id}-title">{title}</span>
    <span id="{id}-hint" class="hint muted small">{hint}</span>
  </span>
  <span id="{id}-example" class="example mono">{@render children()}</span>
</label>

<style>
  label {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) minmax(0, 1fr);
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
    line-height: 1.3;
  }

  label:hover {
    background: var(--surface-hover);
  }

  label.checked {
    background: var(--accent-soft);
  }

  .hint {
    display: block;
  }

  .example {
    display: grid;
    max-height: 5.2em;
    overflow: hidden;
    overflow-wrap: anywhere;
  }
</style>
