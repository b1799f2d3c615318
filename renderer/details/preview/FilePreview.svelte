<!-- The thing itself: the file's usable copy, or else the first of its resources that can be seen or heard. -->
<script lang="ts">
  import type { FileDescription } from '../../../shared/details/description';
  import type { Preview } from '../../../shared/details/preview/preview';
  import { describeError } from '../../common/wording';
  import { groupByType } from '../resource-types';
  import PreviewBox from './PreviewBox.svelte';
  import Thumbnails from './Thumbnails.svelte';

  const FIRST_RESOURCES = 6;

  let { file, loading }: { file: FileDescription; loading: Promise<Preview> } = $props();

  function firstResources({ thumbnailTypes = [] }: Preview) {
    return groupByType(file.resources, thumbnailTypes)
      .flatMap(({ hasThumbnails, members }) => (hasThumbnails ? members.slice(0, FIRST_RESOURCES) : []))
      .slice(0, FIRST_RESOURCES);
  }
</script>

{#await loading then preview}
  {@const resources = preview.shown ? [] : firstResources(preview)}
  {@const hasBox = preview.shown !== undefined || preview.notes.length > 0}
  {#if hasBox || resources.length > 0}
    <section aria-label="Preview">
      {#if hasBox}<PreviewBox first={preview} name={file.name} />{/if}
      {#if resources.length > 0}<Thumbnails label="Its first resources" {resources} showsType />{/if}
    </section>
  {/if}
{:catch error}
  <p class="muted small">It has no preview. {describeError(error)}</p>
{/await}
