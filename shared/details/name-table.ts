import type { ItemResult } from '../model/job';

export { type NamedFile, previewName } from '../released/name-preview';
export { MAX_RIVALS, type NamePreview } from './name-preview';

/** What decides a file's name. Without `isText`, only its type tells whether it gets `.TXT`. */
export type NameFacts = Pick<ItemResult, 'name' | 'kind' | 'from' | 'fileType' | 'resourceBytes'> & {
  isText?: boolean;
};

export function nameFactsOf({ name, kind, from, fileType, resourceBytes }: ItemResult): NameFacts {
  return { name, kind, from, fileType, resourceBytes };
}
