import type { ItemResult } from '../model/job';
import type { ConvertOptions, NameRulesId } from '../model/options';
import { planNames } from '../naming/plan-names';
import { headerPath, MACOSX_FOLDER } from '../naming/sidecars';
import type { FolderNaming, NameRequest } from '../naming/types';
import { type NameChanges, nameChanges } from './name-changes';
import { firstReleaseNaming, type TargetNaming } from './name-shapes';

/** What decides a file's name. Without `isText`, only its type tells whether it gets `.TXT`. */
export type NameFacts = Pick<ItemResult, 'name' | 'kind' | 'from' | 'fileType' | 'resourceBytes'> & {
  isText?: boolean;
};

/** @deprecated Only `previewName` takes it. */
export interface NamedFile extends Pick<NameRequest, 'name' | 'kind' | 'fileType' | 'isText'> {
  /** It has no Mac metadata, so it is copied as it is unless its name has to be kept for it. */
  plain?: boolean;
}

export function nameFactsOf({ name, kind, from, fileType, resourceBytes }: ItemResult): NameFacts {
  return { name, kind, from, fileType, resourceBytes };
}

export const MAX_RIVALS = 10;

type Choices = Pick<ConvertOptions, 'to' | 'sidecar' | 'all' | 'carry'>;

export interface NamePreview extends NameChanges {
  rules: NameRulesId;
  name: string;
  /** Where the header goes, for a target that writes one. */
  header: string | undefined;
  /** Up to `MAX_RIVALS` siblings that would otherwise end up under the same name, or under its header's. */
  collidesWith: string[];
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
