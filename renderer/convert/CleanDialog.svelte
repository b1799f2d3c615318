<script lang="ts">
  import type { Losses, StartRequest } from '../../shared/ipc/queue-channels';
  import Question from '../common/Question.svelte';
  import { invoke } from '../common/ipc';
  import { removedThings } from './cleaning-text';
  import LossList from './LossList.svelte';
  import { queue } from './queue-state.svelte';

  let { request, losses, onclose }: { request: StartRequest; losses: Losses; onclose: () => void } = $props();
  const isAll = $derived(request.rows === 'planned' && queue.status.counts.done === 0);
  const things = $derived(
    (isAll && removedThings(queue.status.cleanTally.removed)) || 'these hidden ._ files',
  );
</script>

<Question
  title="Remove {things}?"
  width={580}
  {onclose}
  answer="Remove"
  onanswer={() => invoke('queue:start', request)}
>
  <p>
    {queue.status.cleanTally.removed.archives > 0
      ? 'Each zip is written again with all its other files as they are'
      : 'Your documents are not touched'}, and nothing is left behind on the disk. Twofork keeps a copy of
    what it removes, and Undo brings it back, until you clear it in History.
  </p>
  {#if losses.count > 0}<LossList {losses} />{/if}
</Question>
