<script lang="ts">
  import Archive from '@lucide/svelte/icons/archive';
  import BrushCleaning from '@lucide/svelte/icons/brush-cleaning';
  import Computer from '@lucide/svelte/icons/computer';
  import FileImage from '@lucide/svelte/icons/file-image';
  import Laptop from '@lucide/svelte/icons/laptop';
  import Send from '@lucide/svelte/icons/send';
  import Server from '@lucide/svelte/icons/server';
  import type { PurposeId } from '../../shared/purposes/purposes';

  let { purpose, size = 16 }: { purpose: PurposeId; size?: number } = $props();

  const ICONS = {
    export: FileImage,
    archive: Archive,
    mac: Laptop,
    emulator: Computer,
    share: Server,
    send: Send,
    clean: BrushCleaning,
  };
  const Icon = $derived(ICONS[purpose]);
</script>

<Icon {size} strokeWidth={1.75} />
