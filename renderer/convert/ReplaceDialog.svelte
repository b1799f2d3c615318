<script lang="ts">
  import type { Losses, StartRequest } from '../../shared/ipc/queue-channels';
  import { counted, printable } from '../../shared/model/text';
  import { app } from '../common/app-state.svelte';
  import Banner from '../common/Banner.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import Dialog from '../common/Dialog.svelte';
  import { invoke } from '../common/ipc';

  let { request, losses, onclose }: { request: StartRequest; losses: Losses; onclose: () => void } = $props();
  let allowLoss = $state(app.settings.options.allowLoss);
  const { count, examples } = $derived(losses);

  function onsubmit() {
    void invoke('queue:start', { ...request, allowLoss });
    onclose();
  }
</script>

<Dialog title="Replace the originals?" width={580} {onclose} {onsubmit}>
  <p>
    Each original is taken away only after its result has been verified. Twofork keeps the originals, and Undo
    brings them back, until you clear them in History.
  </p>
  {#if count > 0}
    <Banner tone="warning">
      <b>{counted(count, 'file')} would lose something:</b>
      <ul class="small">
        {#each examples as example (example)}<li>{printable(example)}</li>{/each}
        {#if count > examples.length}<li>and {counted(count - examples.length, 'more file')}</li>{/if}
      </ul>
    </Banner>
    <Checkbox
      bind:checked={allowLoss}
      label="Replace those too"
      hint="Otherwise they are left as they are."
    />
  {/if}
  {#snippet actions()}
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button type="submit" class="button primary">Replace</button>
  {/snippet}
</Dialog>

<style>
  ul {
    margin-top: var(--space-1);
    padding-left: var(--space-4);
    list-style: disc;
  }
</style>
