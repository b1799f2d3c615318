import type { ConvertOptions } from '../model/options';
import type { NameShape, ServerEscapes } from '../naming/types';

/** What a target's stores do to a name, as plain data. */
export interface TargetNaming {
  file: NameShape;
  folder: NameShape;
  /** A plain file whose name has to change, so that the old one must be stored. */
  renamedPlain: NameShape;
  escapes?: ServerEscapes;
}

/** @deprecated Only `previewName` uses it. */
export function firstReleaseNaming({ to, sidecar }: Pick<ConvertOptions, 'to' | 'sidecar'>): TargetNaming {
  const all = (shape: NameShape, escapes?: ServerEscapes): TargetNaming => ({
    file: shape,
    folder: shape,
    renamedPlain: shape,
    escapes,
  });
  const suffix = { single: '.as', mime: '.eml', macbinary: '.bin', binhex: '.hqx' }[to as string];
  if (suffix) return { ...all({ header: sidecar }), file: { suffix } };
  if (to === 'netatalk2') return all({ header: 'netatalk2' }, 'netatalk2');
  if (to === 'netatalk') return all({ header: 'dot' }, 'netatalk');
  if (to === 'samba') return all({ header: 'dot' }, 'samba');
  return all(to === 'native' ? {} : { header: to === 'zip' ? 'macosx' : sidecar });
}
