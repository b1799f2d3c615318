import { CREATORS, type FileType, type KindGroup, typeByCode, typeByName } from '../formats/file-types/table';
import { prodosDescription, prodosTypeOfCodes } from '../model/prodos-types';

export type { KindGroup };
export type Kind = Pick<FileType, 'description' | 'group'>;

export interface KindClues {
  kind: 'file' | 'folder' | 'link';
  name: string;
  fileType?: string;
  creator?: string;
  isAlias?: boolean;
}

/** The type code decides, as on a Mac; then the creator, then the extension. */
export function kindOf({ kind, name, fileType = '', creator = '', isAlias }: KindClues): Kind {
  if (kind === 'folder') return { description: 'Folder', group: 'folder' };
  if (kind === 'link') return { description: 'Symbolic link', group: 'alias' };
  const byType = typeByCode(fileType);
  if (isAlias && byType?.group !== 'alias') return { description: 'Alias', group: 'alias' };
  const prodos = prodosTypeOfCodes(fileType, creator);
  const ofProdos = !byType && prodos && prodosDescription(prodos);
  if (ofProdos)
    return {
      description: ofProdos,
      group: /application|program/.test(ofProdos) ? 'application' : 'document',
    };
  const program = CREATORS.get(creator)?.program;
  if (fileType === 'TEXT' && program) return { description: `${program} text document`, group: 'text' };
  if (program && !byType) return { description: `${program} document`, group: 'document' };
  const { description = 'Document', group = 'document' } = byType ?? typeByName(name) ?? {};
  return { description, group };
}
