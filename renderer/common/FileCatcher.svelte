<!--
  Takes files dropped anywhere on the window. While they hover it covers the page, because a drop goes to the
  element last under the pointer, and is lost if that one has left the page since.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { droppedPaths } from './ipc';

  interface Props {
    onfiles: (paths: string[]) => void;
    isHovered?: boolean;
    /** Shown over the page while files hover. */
    children?: Snippet;
  }

  let { onfiles, isHovered = $bindable(false), children }: Props = $props();

  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files');

  function accept(event: DragEvent) {
    if (!hasFiles(event)) return;
    event.preventDefault();
    isHovered = true;
  }

  function ondragleave({ relatedTarget: enteredInstead }: DragEvent) {
    if (!enteredInstead) isHovered = false;
  }

  function ondrop(event: DragEvent) {
    isHovered = false;
    if (!hasFiles(event)) return;
    event.preventDefault();
    const paths = droppedPaths(event);
    if (paths.length > 0) onfiles(paths);
  }
</script>

<!-- No pointer event comes during a drag, so one shows that a drag ended unheard. -->
<svelte:window
  ondragenter={accept}
  ondragover={accept}
  {ondragleave}
  {ondrop}
  onpointermove={() => (isHovered = false)}
/>

<!-- Hidden and never removed: on X11 a pointer event comes just ahead of the drop. -->
<div hidden={!isHovered}>{@render children?.()}</div>

<style>
  div {
    position: fixed;
    z-index: 1;
    inset: 0;
  }

  div > :global(*) {
    pointer-events: none;
  }
</style>
