import type { AppleFileLayout } from '../../../../shared/formats/apple-file/layout';
import { EntryId } from '../../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../../shared/model/options';
import { headerPath } from '../../../../shared/naming/sidecars';
import { fullHeaderFor, macosHeaderFor } from './encode';
import { hasGeneration } from '../../shown-metadata';
import type { Store } from '../../store';

/** Only macOS reads these, and it accepts nothing but its own two entries. */
export function isMacosHeader({ sidecar, header }: ConvertOptions): boolean {
  return header === '2' && (sidecar === 'dot' || sidecar === 'macosx');
}

function isMacosShaped({ descriptors: [first, second, third] }: AppleFileLayout): boolean {
  return first?.id === EntryId.finderInfo && second?.id === EntryId.resourceFork && !third;
}

export const pairStore: Store = {
  shape: (_file, { sidecar }) => ({ header: sidecar }),
  lay(file, placement, options) {
    const headerFor = isMacosHeader(options) ? macosHeaderFor : fullHeaderFor;
    const { encoded, readsBackAs } = headerFor(file, options, placement);
    const style = options.sidecar;
    const path = headerPath(style, placement.name, file.kind);
    return {
      companions: [{ path, content: encoded, role: { style } }],
      readsBackAs,
      matches: (layout) =>
        hasGeneration(layout, options.header) && (!isMacosHeader(options) || isMacosShaped(layout)),
    };
  },
};
