<!-- A dialog with Cancel and one answer. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Dialog from './Dialog.svelte';

  interface Props {
    title: string;
    answer: string;
    cancel?: string;
    tone?: 'primary' | 'danger';
    width?: number;
    onanswer: () => unknown;
    /** Called after an answer too. */
    onclose: () => void;
    children: Snippet;
  }

  let {
    title,
    answer,
    cancel = 'Cancel',
    tone = 'primary',
    width,
    onanswer,
    onclose,
    children,
  }: Props = $props();

  function onsubmit() {
    onanswer();
    onclose();
  }
</script>

<Dialog {title} {width} {onclose} {onsubmit}>
  {@render children()}
  {#snippet actions()}
    <button type="button" class="button" onclick={onclose}>{cancel}</button>
    <button type="submit" class="button {tone}">{answer}</button>
  {/snippet}
</Dialog>
