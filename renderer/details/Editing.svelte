<!-- The dialog that edits Finder info, and afterwards a line on how that went. -->
<script lang="ts" module>
  import type { FileDescription } from '../../shared/details/description';
  import type { EditedSide } from '../../shared/details/finder-form';
  import type { Whereabouts } from '../../shared/details/whereabouts';

  /** `file` and `where` are missing for a selection. */
  export interface EditTarget {
    rows: number[];
    side: EditedSide;
    file?: FileDescription;
    where?: Whereabouts;
  }
</script>

<script lang="ts">
  import { type EditOutcome, memberRefusal } from '../../shared/details/finder-form';
  import type { FinderEdit } from '../../shared/model/finder-edit';
  import { counted, printable } from '../../shared/model/text';
  import Dialog from '../common/Dialog.svelte';
  import { invoke } from '../common/ipc';
  import { baseName, formatCount } from '../common/wording';
  import { list } from '../convert/list-state.svelte';
  import { queue } from '../convert/queue-state.svelte';
  import EditDialog from './EditDialog.svelte';
  import StatusLine from './StatusLine.svelte';

  let { target = $bindable() }: { target: EditTarget | undefined } = $props();

  let done = $state.raw<EditOutcome & { selection: unknown; revision: number }>();
  /** Any later plan, such as the one after an undo, may have made it untrue. */
  const isFresh = $derived(done?.selection === list.selected && queue.status.revision <= done.revision);
  const onclose = () => (target = undefined);

  function noteOn({ file, side }: EditTarget) {
    if (file) return `This changes the ${side === 'output' ? 'result' : 'original'} where it lies.`;
    const hasResults = side === 'finished' && queue.status.counts.done > 0;
    return `This changes the files where they lie${hasResults ? ': for a converted row, its result' : ''}.`;
  }

  async function apply({ rows, side }: EditTarget, edit: FinderEdit) {
    const { encoding, prefer } = queue.options;
    queue.undone = undefined;
    const outcome = await invoke('details:edit', { rows, side, edit, encoding, prefer });
    const { revision } = await invoke('queue:status');
    done = { ...outcome, selection: list.selected, revision };
    return outcome;
  }

  function summaryOf({ changed, unchanged, failed }: EditOutcome) {
    const parts = [
      changed > 0 ? `${counted(changed, 'item')} changed and verified` : 'Nothing changed',
      changed > 0 && unchanged > 0 && `${formatCount(unchanged)} unchanged`,
      failed > 0 && `${formatCount(failed)} refused`,
    ];
    return `${parts.filter(Boolean).join(', ')}.`;
  }

  async function undo(batch: string) {
    queue.undone = await invoke('history:undo', batch);
  }
</script>

{#if done && isFresh}
  {@const { batch } = done}
  <StatusLine failed={done.failed > 0} ondismiss={() => (done = undefined)}>
    {summaryOf(done)}
    {#if batch}<button type="button" class="link" onclick={() => undo(batch)}>Undo</button>{/if}
  </StatusLine>
{/if}

{#if target?.where?.packed}
  <Dialog title="It cannot be edited here" {onclose}>
    <p>{memberRefusal(baseName(target.where.files[0] ?? ''), target.side === 'output')}</p>
    {#snippet actions()}<button type="submit" class="button primary">OK</button>{/snippet}
  </Dialog>
{:else if target}
  {@const edited = target}
  <EditDialog
    title="Edit {edited.file ? `“${printable(edited.file.name)}”` : counted(edited.rows.length, 'item')}"
    file={edited.file}
    note={noteOn(edited)}
    apply={(edit) => apply(edited, edit)}
    {onclose}
  />
{/if}

<style>
  .link {
    text-decoration: underline;
  }

  p {
    overflow-wrap: anywhere;
  }
</style>
