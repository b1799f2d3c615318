<!-- The options of one rule. -->
<script lang="ts">
  import type { JobKind } from '../../shared/model/job-kinds';
  import type { ConvertOptions } from '../../shared/model/options';
  import Checkbox from '../common/Checkbox.svelte';
  import Dialog from '../common/Dialog.svelte';
  import { titleOf } from '../common/formats';
  import OptionFields from '../common/OptionFields.svelte';
  import { withOption } from '../common/with-option';

  interface Props {
    kind: JobKind;
    initial: ConvertOptions;
    onchosen: (options: ConvertOptions) => void;
    onclose: () => void;
  }

  const { kind, initial, onchosen, onclose }: Props = $props();
  // svelte-ignore state_referenced_locally (the fields start from these, and then go their own way)
  let options = $state($state.snapshot(initial));

  function submit() {
    onchosen($state.snapshot(options));
    onclose();
  }
</script>

<Dialog
  title="Options for {kind.takesTarget ? titleOf(options.to) : kind.words.doing}"
  width={560}
  {onclose}
  onsubmit={submit}
>
  {#if kind.sharedOptions?.includes('resources')}
    <Checkbox
      bind:checked={
        () => options.resources === true,
        (isOn) => (options = withOption(options, 'resources', isOn || undefined))
      }
      label="Every resource too"
      hint="The pictures, icons, sounds and strings inside each file, in a folder for that file."
    />
  {/if}
  <OptionFields bind:options {kind} />
  {#snippet actions()}
    <button type="button" class="button" onclick={onclose}>Cancel</button>
    <button type="submit" class="button primary">Done</button>
  {/snippet}
</Dialog>
