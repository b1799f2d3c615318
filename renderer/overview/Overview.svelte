<!-- What the list holds and what to do about it. It fills in while the scan runs. -->
<script lang="ts">
  import { FORM_PREFIX } from '../../shared/ipc/list-filters';
  import { counted, formatSize } from '../../shared/model/text';
  import { commonestFirst } from '../../shared/survey/tally';
  import { titleOf } from '../common/formats';
  import { pathList } from '../common/wording';
  import { FILTER_TITLES, filterCounts } from '../convert/filters';
  import { queue } from '../convert/queue-state.svelte';
  import Figure from './Figure.svelte';
  import NextStep from './NextStep.svelte';
  import { overviewSentence } from './overview-text';

  import UsefulGroups from './UsefulGroups.svelte';
  import WorthBar from './WorthBar.svelte';

  const OTHER_FIGURES = [
    'damaged',
    'failed',
    'unread',
    'unopened',
    'unseen',
    'orphan',
    'loss',
    'plain',
  ] as const;

  const { survey, added, phase, cleaning, planned, settled } = $derived(queue.status);
  const counts = $derived(filterCounts(queue.status));
  const others = $derived(OTHER_FIGURES.filter((filter) => counts[filter] > 0));
  const macFiles = $derived(planned.found.macFiles + settled.found.macFiles);
  const forms = $derived(commonestFirst(survey.forms));
  const size = $derived(
    [counted(survey.files, 'file'), ...(survey.folders > 0 ? [counted(survey.folders, 'folder')] : [])].join(
      ', ',
    ),
  );
</script>

<section class="overview" aria-label="Overview" aria-busy={phase === 'planning'}>
  <header>
    <h2 class="truncate">{pathList(added.paths, added.count) || 'Overview'}</h2>
    <span class="muted small">
      {phase === 'planning' ? 'Looking…' : cleaning || queue.status.planFailure ? '' : size}
    </span>
  </header>
  <p class="sentence selectable">{overviewSentence(queue.status, queue.options.exclude)}</p>

  {#if survey.macFiles > 0}
    <WorthBar counts={survey.worth} />
    {#if cleaning}<UsefulGroups {cleaning} />{/if}
    {#if !cleaning && phase === 'idle' && survey.macFiles > macFiles}
      <p class="muted small">
        That is {counted(macFiles, 'Mac file')}, and {counted(
          survey.macFiles - macFiles,
          'folder or stray header',
          'folders or stray headers',
        )}.
      </p>
    {/if}
    <section aria-labelledby="overview-forms">
      <h3 id="overview-forms" class="muted small">Stored as</h3>
      {#each forms as [form, count] (form)}
        <Figure filter="{FORM_PREFIX}{form}" title={titleOf(form)} {count} />
      {/each}
    </section>
  {/if}
  {#if others.length > 0}
    <section aria-labelledby="overview-others">
      <h3 id="overview-others" class="muted small">{survey.macFiles > 0 ? 'Also here' : 'Here'}</h3>
      {#each others as filter (filter)}
        <Figure {filter} title={FILTER_TITLES[filter]} count={counts[filter]} />
      {/each}
    </section>
  {/if}
  {#if planned.growthBytes > 0}
    <p class="muted small">
      The result takes {formatSize(planned.growthBytes)} more room, since it cannot keep hard links or holes.
    </p>
  {/if}
</section>
<NextStep />

<style>
  .overview {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-3);
    min-height: 0;
    padding: var(--space-3) var(--space-4);
    overflow-y: auto;
  }

  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    gap: var(--space-2);
  }

  header span {
    flex: none;
  }

  .sentence {
    margin-top: calc(-1 * var(--space-2));
  }

  section section {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
  }

  h3 {
    width: 100%;
  }
</style>
