<!-- How the pane's last action went. It is no banner, since the window shows only one of those at a time. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import IconButton from '../common/IconButton.svelte';

  let { failed, ondismiss, children }: { failed: boolean; ondismiss: () => void; children: Snippet } =
    $props();
</script>

<div class="small" class:failed role={failed ? 'alert' : 'status'}>
  <p class="selectable">{@render children()}</p>
  <IconButton icon={X} label="Dismiss" onclick={ondismiss} />
</div>

<style>
  div {
    --control-height: 24px;

    display: flex;
    align-items: center;
    padding: 2px var(--space-1) 2px var(--space-3);
    background: var(--surface-sunken);
  }

  .failed {
    color: var(--danger);
  }

  p {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
