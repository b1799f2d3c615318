// How the journal spells a stamp. commit/stamp.ts takes one from a file.
const FOLDER = 'folder:';
const LINK = 'link:';

export const folderStamp = (digest: string): string => FOLDER + digest;

export function linkStamp(target: string): string {
  return LINK + target;
}

/** A folder's stamp has only a digest, and a link's none of these. */
export function partsOfStamp(stamp: string): {
  size?: number;
  modified?: number;
  mode?: number;
  digest?: string;
} {
  if (isLinkStamp(stamp)) return {};
  if (isFolderStamp(stamp)) return { digest: stamp.slice(FOLDER.length) };
  const [size, modified, mode, digest] = stamp.split(':');
  return { size: Number(size), modified: Number(modified), mode: Number(mode), digest };
}

export const isFolderStamp = (stamp: string): boolean => stamp.startsWith(FOLDER);
export const isLinkStamp = (stamp: string): boolean => stamp.startsWith(LINK);
