<script lang="ts">
  import type { BatchSummary } from '../../shared/model/history';
  import { counted } from '../../shared/model/text';
  import Question from '../common/Question.svelte';

  interface Props {
    batches: BatchSummary[];
    room: string;
    onanswer: () => void;
    onclose: () => void;
  }

  let { batches, room, onanswer, onclose }: Props = $props();

  const cleans = $derived(batches.filter(({ request }) => request?.action === 'clean'));
  const conversions = $derived(batches.filter((batch) => !cleans.includes(batch)));
  const allowLoss = ({ request }: BatchSummary) => request?.options.allowLoss || request?.options.drop;
</script>

<Question title="Delete the kept originals?" answer="Delete originals" tone="danger" {onanswer} {onclose}>
  <p>
    This frees {room}, and {batches.length === 1 ? 'this batch' : counted(batches.length, 'batch', 'batches')} can
    no longer be undone.
  </p>
  {#if conversions.length > 0}
    <p>
      Each converted file is checked first. An original whose converted file has changed or gone stays.
      {#if conversions.some(allowLoss)}<b>
          The details that you agreed to lose are only in the originals, and go with them.
        </b>{/if}
    </p>
  {/if}
  {#if cleans.some(allowLoss)}
    <p>
      <b>These are the only copies of the ._ files that were cleaned up.</b> The icons, types and tags in them exist
      nowhere else.
    </p>
  {:else if cleans.length > 0}
    <p>
      These are the only copies of the files that were cleaned up. They hold only what systems note for
      themselves.
    </p>
  {/if}
</Question>
