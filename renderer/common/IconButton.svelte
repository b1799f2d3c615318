<script lang="ts">
  import type { Component } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    icon: Component<{ size?: number }>;
    label: string;
  }

  let { icon: Icon, label, ...attributes }: Props = $props();
</script>

<button type="button" class="button quiet icon" aria-label={label} title={label} {...attributes}>
  <Icon size={16} />
</button>
