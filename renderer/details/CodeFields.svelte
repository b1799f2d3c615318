<!-- The rows of the edit dialog for a type and creator, or for a ProDOS type and auxiliary type. -->
<script lang="ts">
  import { COMMON_KINDS, type CommonKind, type FinderForm } from '../../shared/details/finder-form';

  let { form = $bindable(), isSelection }: { form: FinderForm; isSelection: boolean } = $props();

  const AS_IT_IS: CommonKind = { system: 'mac', title: 'As it is' };
  const NONE: CommonKind = { system: 'mac', title: 'No type or creator', type: '', creator: '' };
  const OTHERS: Record<FinderForm['system'], CommonKind> = {
    mac: { system: 'mac', title: 'Another Mac type' },
    prodos: { system: 'prodos', title: 'Another ProDOS type' },
  };
  const leading = $derived([...(isSelection ? [AS_IT_IS] : []), NONE, OTHERS.mac, OTHERS.prodos]);
  const isProdos = $derived(form.system === 'prodos');

  function currentKind() {
    if (form.system === 'mac' && form.type === undefined && form.creator === undefined) return AS_IT_IS;
    const kinds = [NONE, ...Object.values(COMMON_KINDS).flat()];
    const found = kinds.find(
      ({ system, type, creator = form.creator }) =>
        system === form.system && type === form.type && creator === form.creator,
    );
    return found ?? OTHERS[form.system];
  }

  function choose(kind: CommonKind) {
    const isAfresh = kind === AS_IT_IS || kind.system !== form.system;
    const blank = isSelection ? undefined : '';
    form.type = kind.type ?? (isAfresh ? blank : form.type);
    form.creator = kind.creator ?? (isAfresh ? blank : form.creator);
    form.system = kind.system;
  }

  /** In a selection, an empty field leaves each file's code alone. */
  const typed = (text = '') => (isSelection && text === '' ? undefined : text);
  const hintFor = (code: string | undefined) => (code === undefined ? 'As it is' : 'None');
</script>

<label>
  <span>Kind</span>
  <select bind:value={currentKind, choose}>
    {#each leading as kind (kind)}<option value={kind}>{kind.title}</option>{/each}
    {#each Object.entries(COMMON_KINDS) as [label, kinds] (label)}
      <optgroup {label}>
        {#each kinds as kind (kind)}<option value={kind}>{kind.title} ({kind.type?.trim()})</option>{/each}
      </optgroup>
    {/each}
  </select>
</label>
<span aria-hidden="true">Type</span>
<div class="codes">
  <input
    type="text"
    class="mono"
    aria-label="Type"
    maxlength="16"
    spellcheck="false"
    placeholder={hintFor(form.type)}
    bind:value={() => form.type ?? '', (text) => (form.type = typed(text))}
  />
  <label>
    {isProdos ? 'Auxiliary type' : 'Creator'}
    <input
      type="text"
      class="mono"
      maxlength="16"
      spellcheck="false"
      placeholder={hintFor(form.creator)}
      bind:value={() => form.creator ?? '', (text) => (form.creator = typed(text))}
    />
  </label>
</div>
{#if !isProdos && (form.guess || !form.type || !form.creator || [form.type, form.creator].includes('????'))}
  <div class="guess">
    <label>
      <input type="checkbox" bind:checked={form.guess} />Guess what is missing, from content and name
    </label>
  </div>
{/if}

<style>
  .codes,
  div label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  .codes {
    gap: var(--space-4);
  }

  [type='text'] {
    width: 108px;
  }

  .guess {
    grid-column: 2;
  }
</style>
