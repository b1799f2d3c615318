// What RFC 8493 says of a bag's layout, and the files that Twofork adds to it.
import { createHash } from 'node:crypto';
import { chunksOf } from '../../../shared/model/bytes';
import { listFolder, realPath, statIfReachable } from '../../platform/files';
import { withFile } from '../../stores/file-ref';
import { isOwnFile } from '../own-files';
import { childPath, isWithin } from '../paths';

export const PAYLOAD = 'data';
export const TAGS = {
  declaration: 'bagit.txt',
  info: 'bag-info.txt',
  payloadSums: 'manifest-sha256.txt',
  tagSums: 'tagmanifest-sha256.txt',
  manifest: 'twofork-manifest.jsonl',
  sources: 'twofork-sources.jsonl',
} as const;

/** `manifest-ALGORITHM.txt` or `tagmanifest-ALGORITHM.txt`. */
export const CHECKSUM_LIST = /^(tag)?manifest-(\w+)\.txt$/;

export function isBag(path: string): boolean {
  return statIfReachable(childPath(path, TAGS.declaration))?.isFile() === true;
}

export const encodeBagPath = (path: string): string => path.replace(/[%\r\n]/g, encodeURIComponent);
export const decodeBagPath = (path: string): string => path.replace(/%(25|0d|0a)/gi, decodeURIComponent);

export interface BagFile {
  /** From the bag's folder, with slashes. */
  name: string;
  path: string;
  /** The ordinary file that has its bytes. Missing for a link that leads nowhere or out of the bag, or a device. */
  content?: string;
}

/** Undefined unless the link leads to something in the bag. */
export function linkTargetIn(bag: string, link: string): string | undefined {
  try {
    const target = realPath(link);
    return isWithin(target, realPath(bag)) ? target : undefined;
  } catch {
    return undefined;
  }
}

/** In order of name. As for other BagIt programs, a link to a file counts as that file, and one to a folder as nothing. */
export function* filesOfBag(bag: string, folder = bag, prefix = ''): Generator<BagFile> {
  for (const entry of listFolder(folder).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (prefix === '' && isOwnFile(entry.name)) continue;
    const [name, path] = [prefix + entry.name, childPath(folder, entry.name)];
    const target = entry.kind === 'link' ? linkTargetIn(bag, path) : undefined;
    const stats = target === undefined ? undefined : statIfReachable(target);
    if (entry.kind === 'folder') yield* filesOfBag(bag, path, `${name}/`);
    else if (entry.kind === 'file') yield { name, path, content: path };
    else if (!stats?.isDirectory()) yield { name, path, content: stats?.isFile() ? target : undefined };
  }
}

export const isInPayload = (name: string): boolean => name.startsWith(`${PAYLOAD}/`);

/** Reads the file once, for any number of algorithms. */
export function checksumsOfFile(
  path: string,
  algorithms: string[],
  checkpoint: () => void,
): { bytes: number; sums: string[] } {
  return withFile({ path }, 'small', ({ content }) => {
    const hashes = algorithms.map((algorithm) => createHash(algorithm));
    for (const chunk of chunksOf(content)) {
      checkpoint();
      for (const hash of hashes) hash.update(chunk);
    }
    return { bytes: content.length, sums: hashes.map((hash) => hash.digest('hex')) };
  });
}
