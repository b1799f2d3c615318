<script lang="ts">
  import type { Snippet } from 'svelte';
  import { formatCount } from '../common/wording';

  /** `hidden` counts the lines that are left out. */
  let { label, hidden = 0, children }: { label: string; hidden?: number; children: Snippet } = $props();
</script>

<ul aria-label={label}>{@render children()}</ul>
{#if hidden > 0}<p class="muted small">and {formatCount(hidden)} more</p>{/if}

<style>
  p {
    padding: 0 0 var(--space-2) 23px;
  }
</style>
