<!-- Takes files dropped anywhere on the window, unless a screen has taken them itself. -->
<script lang="ts">
  import { app } from '../common/app-state.svelte';
  import { droppedPaths, invoke } from '../common/ipc';

  // Each element that a drag crosses fires its own enter and leave.
  let depth = $state(0);

  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files');

  function ondragover(event: DragEvent) {
    if (hasFiles(event)) event.preventDefault();
  }

  function ondrop(event: DragEvent) {
    depth = 0;
    const paths = droppedPaths(event);
    if (event.defaultPrevented || paths.length === 0) return;
    event.preventDefault();
    app.screen = 'convert';
    void invoke('queue:add', paths);
  }
</script>

<svelte:window
  ondragenter={(event) => hasFiles(event) && depth++}
  ondragleave={() => (depth = Math.max(0, depth - 1))}
  {ondragover}
  {ondrop}
/>

{#if depth > 0}<div><span>Drop to add</span></div>{/if}

<style>
  div {
    position: fixed;
    z-index: 1;
    inset: 6px;
    display: grid;
    place-items: center;
    border: 3px solid var(--accent);
    border-radius: var(--radius-large);
    background: rgb(37 99 217 / 12%);
    pointer-events: none;
  }

  span {
    padding: var(--space-2) var(--space-5);
    border-radius: 20px;
    background: var(--accent);
    color: var(--on-accent);
    font-size: var(--text-large);
    font-weight: 600;
  }
</style>
