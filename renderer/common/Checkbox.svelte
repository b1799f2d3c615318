<script lang="ts">
  interface Props {
    checked: boolean;
    label: string;
    hint?: string;
    disabled?: boolean;
  }

  let { checked = $bindable(), label, hint, disabled }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label><input type="checkbox" bind:checked {disabled} aria-describedby={hint && id} />{label}</label>
  {#if hint}<p {id} class="muted small">{hint}</p>{/if}
</div>

<style>
  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    width: fit-content;
  }

  p {
    margin-left: 23px;
  }
</style>
