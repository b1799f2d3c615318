<!-- A sentence with its button beside it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    text: string;
    isPrimary: boolean;
    disabled: boolean;
    onclick: () => void;
    children: Snippet;
  }

  let { text, isPrimary, disabled, onclick, children }: Props = $props();
</script>

<div>
  <p class="small">{text}</p>
  <button class="button" class:primary={isPrimary} {disabled} {onclick}>{@render children()}</button>
</div>

<style>
  div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: var(--space-2);
  }

  p {
    color: var(--warning);
    overflow-wrap: anywhere;
  }
</style>
