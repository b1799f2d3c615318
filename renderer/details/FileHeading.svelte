<!-- A file's icon, name, kind and sizes: from its row at once, and from `file` when that has been read. -->
<script lang="ts">
  import type { FileDescription } from '../../shared/details/description';
  import { kindOf } from '../../shared/details/kinds';
  import type { ItemResult } from '../../shared/model/job';
  import { codesInWords } from '../../shared/model/prodos-types';
  import { formatSize, printable } from '../../shared/model/text';
  import FileIcon from './FileIcon.svelte';

  let { result, file }: { result: ItemResult; file: FileDescription | undefined } = $props();
  const codes = $derived(codesInWords(result));
</script>

<header>
  <FileIcon {result} />
  <div class="titles selectable">
    <h2 class="two-lines" title={printable(result.name)}>{printable(result.name)}</h2>
    <p class="muted small">
      {file?.kindDescription ?? kindOf(result).description}{codes && ` · ${printable(codes)}`}
    </p>
    {#if result.kind === 'file'}
      <p class="muted small">
        Data {formatSize(file?.dataFork.length ?? result.dataBytes)} · Resources
        {formatSize(file?.resourceFork.length ?? result.resourceBytes)}
      </p>
    {/if}
  </div>
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-3) var(--space-3) var(--space-2);
  }

  .titles {
    min-width: 0;
    overflow-wrap: anywhere;
  }

  h2 {
    line-height: 1.3;
  }
</style>
