import { nameChanges } from '../details/name-changes';
import { MAX_RIVALS, type NamePreview } from '../details/name-preview';
import type { ConvertOptions, NameRulesId } from '../model/options';
import { planNames } from '../naming/plan-names';
import { headerPath, MACOSX_FOLDER } from '../naming/sidecars';
import type { FolderNaming, NameRequest, NameShape, ServerEscapes } from '../naming/types';

/** @deprecated Only `previewName` takes it. */
export interface NamedFile extends Pick<NameRequest, 'name' | 'kind' | 'fileType' | 'isText'> {
  /** It has no Mac metadata, so it is copied as it is unless its name has to be kept for it. */
  plain?: boolean;
}

type Choices = Pick<ConvertOptions, 'to' | 'sidecar' | 'all' | 'carry'>;

/** What a target's stores do to a name, as plain data. */
interface TargetNaming {
  file: NameShape;
  folder: NameShape;
  /** A plain file whose name has to change, so that the old one must be stored. */
  renamedPlain: NameShape;
  escapes?: ServerEscapes;
}

function firstReleaseNaming({ to, sidecar }: Pick<ConvertOptions, 'to' | 'sidecar'>): TargetNaming {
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

function requestFor({ plain, ...file }: NamedFile, choices: Choices, naming: TargetNaming): NameRequest {
  const staysPlain = plain && !(choices.all && file.kind === 'file');
  const shape = naming[file.kind === 'folder' ? 'folder' : staysPlain ? 'renamedPlain' : 'file'];
  return staysPlain
    ? { ...file, shape: {}, shapeIfRenamed: choices.carry ? shape : undefined }
    : { ...file, shape };
}

/** @deprecated It knows only the first release's targets. The window asks the planner, through `previewNames`. */
export function previewName(
  file: NamedFile,
  siblings: readonly string[],
  rules: NameRulesId,
  choices: Choices,
): NamePreview {
  const naming = firstReleaseNaming(choices);
  const folder: FolderNaming = { rules, escapes: naming.escapes, taken: [], existing: [] };
  const request = requestFor(file, choices, naming);
  const { fileType, isText } = file;
  const others = siblings.map((name) =>
    requestFor({ name, kind: 'file', fileType, isText }, choices, naming),
  );
  const [own, ...plans] = planNames([request, ...others], folder);
  const { name = file.name, changed } = own ?? {};
  const shape = (changed && request.shapeIfRenamed) || request.shape;

  // Of two names that collide, one or both had to give way.
  const suspects = others.filter(
    (_, index) => changed === 'collision' || plans[index]?.changed === 'collision',
  );
  const collidesWith: string[] = [];
  for (const other of suspects) {
    if (planNames([request, other], folder).some((plan) => plan.changed === 'collision'))
      collidesWith.push(other.name);
    if (collidesWith.length === MAX_RIVALS) break;
  }

  const header = shape.header && headerPath(shape.header, name, file.kind);
  return {
    rules,
    name,
    header: shape.header === 'macosx' ? `${MACOSX_FOLDER}/${header}` : header,
    collidesWith,
    ...nameChanges(file.name, name, shape.suffix),
  };
}
