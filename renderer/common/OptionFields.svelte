<!-- Every conversion option but the target and the naming rules. -->
<script lang="ts">
  import type { ConvertOptions } from '../../shared/model/options';
  import Checkbox from './Checkbox.svelte';
  import Field from './Field.svelte';
  import { CONFLICT_LABELS, ENCODING_LABELS, HEADER_LABELS, TOO_BIG_LABELS } from './option-labels';
  import Select from './Select.svelte';

  let { options = $bindable() }: { options: ConvertOptions } = $props();
</script>

<Field label="If the name is taken">
  <Select bind:value={options.onConflict} labels={CONFLICT_LABELS} />
</Field>
<Field label="If too big for attributes">
  <Select bind:value={options.ifTooBig} labels={TOO_BIG_LABELS} />
</Field>
<Field label="Header version"><Select bind:value={options.header} labels={HEADER_LABELS} /></Field>
<Field label="Encoding of stored names">
  <Select bind:value={options.encoding} labels={ENCODING_LABELS} />
</Field>
<Checkbox
  bind:checked={options.carry}
  label="Keep what the target has no place for"
  hint="It travels in a private entry, and comes back when you convert again."
/>
<Checkbox
  bind:checked={options.all}
  label="Convert plain files too"
  hint="Otherwise a file with no Mac details is copied as it is."
/>
<Checkbox
  bind:checked={options.unpack}
  label="Open archives inside folders"
  hint="Zip, mail, MacBinary and BinHex. Those that you add directly are always opened."
/>
<Checkbox
  bind:checked={options.salvage}
  label="Salvage damaged files"
  hint="Saves what is readable. The damaged original always stays."
/>
<Checkbox
  bind:checked={options.allowLoss}
  label="Replace originals even if something is lost"
  hint="Otherwise such files are left alone until you agree."
/>
