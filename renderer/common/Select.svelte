<script lang="ts" generics="Value extends string">
  import type { HTMLSelectAttributes } from 'svelte/elements';

  interface Props extends HTMLSelectAttributes {
    value: Value;
    /** Labels by value, in order. */
    labels: Partial<Record<Value, string>>;
  }

  let { value = $bindable(), labels, ...attributes }: Props = $props();
</script>

<select bind:value {...attributes}>
  {#each Object.entries(labels) as [choice, label] (choice)}
    <option value={choice}>{label}</option>
  {/each}
</select>
