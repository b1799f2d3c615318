<script lang="ts">
  import type { Losses, StartRequest } from '../../shared/ipc/queue-channels';
  import { app } from '../common/app-state.svelte';
  import Checkbox from '../common/Checkbox.svelte';
  import Question from '../common/Question.svelte';
  import { invoke } from '../common/ipc';
  import LossList from './LossList.svelte';

  let {
    request,
    losses,
    onclose,
  }: { request: StartRequest; losses: Losses & { canRecord: boolean }; onclose: () => void } = $props();
  let allowLoss = $state(app.settings.options.allowLoss);
  let savesManifest = $state(false);
</script>

<Question
  title="Replace the originals?"
  width={580}
  {onclose}
  answer="Replace"
  onanswer={() =>
    invoke(savesManifest ? 'queue:start-with-manifest' : 'queue:start', { ...request, allowLoss })}
>
  <p>
    Each original is taken away only after its result has been verified. Twofork keeps the originals, and Undo
    brings them back, until you clear them in History.
  </p>
  <Checkbox
    bind:checked={savesManifest}
    disabled={!losses.canRecord}
    label="Save a manifest first, and verify the result against it"
    hint={losses.canRecord
      ? 'It is proof that outlasts the originals. You choose where it goes.'
      : 'A manifest is of a whole folder. Add the folder instead of single files.'}
  />
  {#if losses.count > 0}
    <LossList {losses} />
    <Checkbox
      bind:checked={allowLoss}
      label="Replace those too"
      hint="Otherwise they are left as they are."
    />
  {/if}
</Question>
