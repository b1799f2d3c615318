<!-- What was seen and not read, with the one click that reads it. The next remedy shows once this one is taken. -->
<script lang="ts">
  import { invoke } from '../common/ipc';
  import { queue } from '../convert/queue-state.svelte';
  import Offer from './Offer.svelte';
  import { describeExtras, remedyButton, remedyText } from './overview-text';

  const { remedies, extraOptions, can } = $derived(queue.status);
  const remedy = $derived(remedies[0]);
</script>

{#if remedy}
  <Offer
    text={remedyText(remedy)}
    isPrimary={queue.lead === 'remedy'}
    disabled={!can.edit}
    onclick={() => queue.takeRemedy(remedy.options)}
  >
    {remedyButton(remedy.options, remedy.count)}
  </Offer>
{/if}
{#if Object.keys(extraOptions).length > 0}
  <p class="muted small">
    {describeExtras(extraOptions)}
    <button class="link" disabled={!can.edit} onclick={() => invoke('queue:extra-options', {})}>
      Go back
    </button>
  </p>
{/if}
