<!-- What running the list would do, and what would suit these files better. It stays in view below the overview. -->
<script lang="ts">
  import { printable } from '../../shared/model/text';
  import { wayOf } from '../../shared/purposes/purposes';
  import { app, chooseDestination } from '../common/app-state.svelte';
  import { withoutFlags } from '../common/wording';
  import PurposeIcon from '../convert/PurposeIcon.svelte';
  import { choosePurpose, PURPOSES } from '../convert/purposes';
  import { queue } from '../convert/queue-state.svelte';
  import { planSentence } from './overview-text';
  import Remedies from './Remedies.svelte';
  import Ways from './Ways.svelte';

  const { can, cleaning, phase, planned, refusal, planFailure } = $derived(queue.status);
  const { options, destination } = $derived(app.settings);
  const { plan, suggestion } = $derived(queue.nextStep);
  const purpose = $derived(queue.purpose && PURPOSES[queue.purpose]);
  const way = $derived(wayOf(purpose, options.to));
  const leads = $derived(queue.lead === 'suggestion');
</script>

<section aria-label="Suggestion">
  {#if !cleaning}<Remedies />{/if}
  {#if (can.convert || planFailure) && queue.kind.takesTarget}<Ways />{/if}
  {#if can.convert}
    {#if phase === 'idle' && refusal && !queue.wouldWrite}
      <p class="small refusal selectable">{printable(refusal.message)} {withoutFlags(refusal.advice)}</p>
    {:else if phase === 'idle' && (plan !== 'nothing' || planned.noCopy) && (plan !== 'work' || !leads)}
      <p class="small">{planSentence(queue.status, plan, options.to)}</p>
    {/if}
    {#if way?.folderPrompt && destination.mode === 'beside'}
      <button class="button" onclick={chooseDestination}>{way.folderPrompt}</button>
    {:else if suggestion && queue.lead !== 'remedy' && (leads || !queue.status.hasChosen)}
      {#if leads}<p class="muted small why" title={suggestion.why}>{suggestion.why}</p>{/if}
      <button
        class="button"
        class:primary={leads}
        title={suggestion.why}
        onclick={() => choosePurpose(suggestion.purpose)}
      >
        <PurposeIcon purpose={suggestion.purpose} />{PURPOSES[suggestion.purpose].title}
      </button>
    {/if}
  {/if}
</section>

<style>
  section:has(> :global(*)) {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 10px var(--space-4);
    border-top: 1px solid var(--border);
  }

  .refusal {
    color: var(--danger);
  }

  /* In a small window the figures above need the room. */
  @media (max-height: 620px) {
    p:has(+ .why) {
      display: none;
    }
  }
</style>
