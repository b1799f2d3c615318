<!-- What running the list would do, and what would suit these files better. It stays in view below the overview. -->
<script lang="ts">
  import { wayOf } from '../../shared/purposes/purposes';
  import { app, chooseDestination } from '../common/app-state.svelte';
  import { heeds } from '../common/formats';
  import PurposeIcon from '../convert/PurposeIcon.svelte';
  import { choosePurpose, PURPOSES } from '../convert/purposes';
  import { queue } from '../convert/queue-state.svelte';
  import { planSentence } from './overview-text';
  import Remedies from './Remedies.svelte';
  import ShareChoice from './ShareChoice.svelte';

  const { can, cleaning, phase } = $derived(queue.status);
  const { options, destination } = $derived(app.settings);
  const { plan, suggestion } = $derived(queue.nextStep);
  const purpose = $derived(queue.purpose && PURPOSES[queue.purpose]);
  const way = $derived(wayOf(purpose, options.to));
  const leads = $derived(queue.lead === 'suggestion');
</script>

<section aria-label="Suggestion">
  {#if !cleaning}<Remedies />{/if}
  {#if can.convert}
    {#if queue.purpose && purpose && purpose.ways.length > 1}
      <fieldset aria-label="Which">
        {#each purpose.ways as { to, title } (to)}
          <label class="small">
            <input
              type="radio"
              name="way"
              checked={to === options.to}
              onchange={() => queue.purpose && choosePurpose(queue.purpose, to)}
            />{title}
          </label>
        {/each}
      </fieldset>
    {/if}
    {#if queue.kind.takesTarget && heeds(options.to, 'fruit')}<ShareChoice />{/if}
    {#if phase === 'idle' && plan !== 'nothing' && (plan !== 'work' || !leads)}
      <p class="small">{planSentence(queue.status, plan, options.to)}</p>
    {/if}
    {#if way?.folderPrompt && destination.mode === 'beside'}
      <button class="button" onclick={chooseDestination}>{way.folderPrompt}</button>
    {:else if suggestion && queue.lead !== 'remedy'}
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

  label {
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 2px 0;
  }

  input {
    flex: none;
  }

  /* In a small window the figures above need the room. */
  @media (max-height: 620px) {
    p + .why {
      display: none;
    }
  }
</style>
