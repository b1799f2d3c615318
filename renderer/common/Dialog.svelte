<!-- A modal dialog, open for as long as it is mounted. Its `type="submit"` button, or Enter, calls `onsubmit`. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    width?: number;
    onclose: () => void;
    onsubmit?: () => void;
    children: Snippet;
    actions: Snippet;
  }

  let { title, width = 460, onclose, onsubmit = onclose, children, actions }: Props = $props();
  const id = $props.id();

  function showModal(dialog: HTMLDialogElement) {
    const opener = document.activeElement;
    dialog.showModal();
    // Removing an open dialog does not hand the focus back, as closing it would.
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    onsubmit();
  }
</script>

<dialog {@attach showModal} aria-labelledby={id} style:width="{width}px" {onclose}>
  <form onsubmit={submit}>
    <h2 {id}>{title}</h2>
    <div class="content">{@render children()}</div>
    <div class="actions">{@render actions()}</div>
  </form>
</dialog>

<style>
  dialog {
    max-height: none;
    padding: 0;
    border: 1px solid var(--border);
    border-radius: var(--radius-large);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }

  dialog::backdrop {
    background: rgb(0 0 0 / 35%);
  }

  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 40px);
  }

  h2 {
    padding: var(--space-4) 20px var(--space-2);
    overflow-wrap: anywhere;
  }

  .content {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
    padding: var(--space-1) 20px var(--space-4);
    overflow-y: auto;
  }

  .actions {
    display: flex;
    justify-content: flex-end;
    gap: var(--space-2);
    padding: var(--space-3) 20px;
    border-top: 1px solid var(--border);
    background: var(--surface-bar);
  }
</style>
