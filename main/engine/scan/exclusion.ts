// Which items a job leaves out. That is decided after pairing, so a file's sidecars go with it.
import { basename, dirname, sep } from 'node:path';
import type { Notice } from '../../../shared/model/job';
import { VERSION_CONTROL_FOLDERS } from '../../../shared/model/options';
import { headerMatches, outsideSidecarFolders } from '../../stores/sidecar-paths';
import { childPath, enclosing } from '../paths';
import type { Pairing } from './pairer';
import type { Position } from './scan';
import type { SourceTest } from './selection';

/** Patterns apply below each named path, and to the named paths too where there are several, as after `*`. */
export async function sourceTestOf(
  patterns: readonly string[] = [],
  paths: readonly string[],
): Promise<SourceTest | undefined> {
  if (patterns.length === 0) return undefined;
  const matches = (await import('./patterns')).matcherOf(patterns);
  const roots = new Set(paths);
  return (source, isFolder) => {
    const root = enclosing(source, roots);
    if (root === undefined || root === source) return roots.size > 1 && matches(basename(source), isFolder);
    return matches(source.slice(childPath(root, '').length).replaceAll(sep, '/'), isFolder);
  };
}

/** Where its data file lies, or would lie. A header that stays a header goes with the file that it describes. */
function placesOf(
  { name, data, headers, attributeFiles, stale, describesLink }: Pairing,
  source: string,
): string[] {
  if (data && !stale && !describesLink) return [source];
  const folder = outsideSidecarFolders(dirname(source));
  const names =
    headers.length > 0 || attributeFiles ? [name] : headerMatches(name).map(({ dataName }) => dataName);
  return [source, ...names.map((each) => childPath(folder, each))];
}

/** Whether the job leaves this file out. If so, its container is marked to be kept, and its unread sidecars are left out too. */
export function isLeftOut(pairing: Pairing, { selection, container }: Position): boolean {
  if (selection.isWhole) return false;
  const { data, headers, attributeFiles, unread } = pairing;
  const source = (data ?? headers[0]?.node ?? attributeFiles?.[0]?.node)?.source ?? '';
  if (
    !selection.excludes(source) &&
    !placesOf(pairing, source).some((place) => selection.leaveOutIfMatched(place, data?.kind === 'folder'))
  )
    return false;
  if (container) container.partial = true;
  for (const node of unread?.nodes ?? []) node.claimed = true;
  return true;
}

/** For a folder that a job is about to copy with all that is in it. */
export function copiedRepositoryNotice(name: string): Notice | undefined {
  if (!VERSION_CONTROL_FOLDERS.includes(name)) return undefined;
  const message = `It holds a repository's history, and every file in it is copied. To leave it out, add --exclude ${name}.`;
  return { code: 'note', message, remedy: { exclude: [name] } };
}
