<!-- A file's icon, name, kind and sizes: from its row at once, and from `file` when that has been read. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { FileDescription } from '../../shared/details/description';
  import { kindOf } from '../../shared/details/kinds';
  import { ownProdosType } from '../../shared/details/wording';
  import type { ItemResult } from '../../shared/model/job';
  import { codesInWords } from '../../shared/model/prodos-types';
  import { formatSize, printable } from '../../shared/model/text';
  import FileIcon from './FileIcon.svelte';

  interface Props {
    result: ItemResult;
    file: FileDescription | undefined;
    /** Buttons. */
    children: Snippet;
  }

  let { result, file, children }: Props = $props();
  const codes = $derived.by(() => {
    const prodos = file && ownProdosType(file);
    if (prodos) return Object.values(prodos).filter(Boolean).join(' / ');
    return codesInWords(file ? { fileType: file.fileType ?? '', creator: file.creator ?? '' } : result);
  });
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
  {@render children()}
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-3) var(--space-3) var(--space-2);
  }

  .titles {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  h2 {
    line-height: 1.3;
  }
</style>
