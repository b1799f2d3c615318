<!-- One file's name on every file system. -->
<script lang="ts">
  import { MAX_RIVALS, type NameFacts, type NamePreview } from '../../shared/details/name-table';
  import type { ConvertOptions } from '../../shared/model/options';
  import { counted, printable } from '../../shared/model/text';
  import { titleOf } from '../common/formats';
  import { invoke } from '../common/ipc';
  import { newestOnly } from '../common/newest-only';
  import { RULE_LABELS } from './labels';
  import MarkedName from './MarkedName.svelte';
  import { likelyRules } from './likely-rules';

  interface Props {
    file: NameFacts;
    siblings: NameFacts[];
    options: ConvertOptions;
  }

  let { file, siblings, options }: Props = $props();

  let rows = $state.raw<NamePreview[]>([]);
  const plan = newestOnly(
    (wish: Props) => invoke('details:names', wish),
    (previews) => (rows = previews),
  );
  $effect(() => plan({ file, siblings, options }));

  const chosen = $derived(likelyRules(options));

  function rivalsText([first = '', ...rest]: string[]) {
    const others = rest.length + 1 === MAX_RIVALS ? 'many others' : counted(rest.length, 'other');
    return `“${printable(first)}”${rest.length > 0 ? ` and ${others}` : ''}`;
  }
</script>

<table class="selectable">
  <caption class="muted">
    Its name on each file system, converted to {titleOf(options.to)}. Changed characters are marked.
  </caption>
  <tbody>
    {#each rows as { rules, runs, header, shortened, collidesWith } (rules)}
      <tr class:chosen={rules === chosen} aria-current={rules === chosen || undefined}>
        <th scope="row">{RULE_LABELS[rules].title}</th>
        <td>
          <div class="mono"><MarkedName {runs} /></div>
          {#if header}<div class="mono muted">{printable(header)}</div>{/if}
          {#if shortened}<div class="shortened">Shortened</div>{/if}
          {#if collidesWith.length > 0}
            <div class="collision">Collides with {rivalsText(collidesWith)}; a number tells them apart</div>
          {/if}
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: var(--text-small);
  }

  caption {
    padding-bottom: var(--space-2);
    text-align: left;
  }

  tr {
    border-top: 1px solid var(--border);
  }

  .chosen {
    background: var(--accent-soft);
  }

  th,
  td {
    padding: 6px;
    text-align: left;
    vertical-align: baseline;
  }

  th {
    width: 88px;
    font-weight: 500;
  }

  td {
    overflow-wrap: anywhere;
  }

  .shortened {
    color: var(--warning);
  }

  .collision {
    color: var(--danger);
  }
</style>
