<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import IconButton from './IconButton.svelte';

  interface Props {
    tone?: 'info' | 'warning' | 'danger';
    ondismiss?: () => void;
    children: Snippet;
    actions?: Snippet;
  }

  let { tone = 'info', ondismiss, children, actions }: Props = $props();
  const Icon = $derived({ info: Info, warning: TriangleAlert, danger: CircleAlert }[tone]);
</script>

<div class="banner {tone}" role={tone === 'info' ? 'status' : 'alert'}>
  <Icon size={16} />
  <div class="message selectable">{@render children()}</div>
  {@render actions?.()}
  {#if ondismiss}<IconButton icon={X} label="Dismiss" onclick={ondismiss} />{/if}
</div>

<style>
  .banner {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 6px var(--space-2) 6px var(--space-3);
    border-radius: var(--radius);
    background: var(--accent-soft);
  }

  .warning {
    background: var(--warning-soft);
  }

  .danger {
    background: var(--danger-soft);
  }

  .message {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
