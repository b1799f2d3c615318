<script lang="ts">
  import { type BatchSummary, clearingWarning, kindOfBatch } from '../../shared/model/history';

  import { counted } from '../../shared/model/text';
  import Question from '../common/Question.svelte';

  interface Props {
    batches: BatchSummary[];
    room: string;
    onanswer: () => void;
    onclose: () => void;
  }

  let { batches, room, onanswer, onclose }: Props = $props();

  const hasOutputs = $derived(batches.some(({ request = {} }) => !kindOfBatch(request).removesOnly));
  const warnings = $derived(new Set(batches.flatMap(({ request }) => clearingWarning(request) ?? [])));
</script>

<Question title="Delete the kept originals?" answer="Delete originals" tone="danger" {onanswer} {onclose}>
  <p>
    This frees {room}, and {batches.length === 1 ? 'this batch' : counted(batches.length, 'batch', 'batches')} can
    no longer be undone.
  </p>
  {#if hasOutputs}
    <p>Each result is checked first. An original whose result has changed or gone stays.</p>
  {/if}
  {#each warnings as warning (warning)}<p><b>{warning}</b></p>{/each}
</Question>
