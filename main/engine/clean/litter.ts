// The folders that a Mac makes at the top of any disk, and makes again when they are gone.
import { basename, dirname } from 'node:path';
import { isFolderViewName } from '../../../shared/formats/ds-store/recognise';
import { totalLength } from '../../../shared/model/bytes';
import { counted, formatSize } from '../../../shared/model/text';
import { headerMatches } from '../../stores/sidecar-paths';
import { fileStates } from '../commit/file-state';
import { failureWhile } from '../failure';
import { childPath, filesUnder } from '../paths';
import { roomOnDisk } from '../scan/appraise';
import { type Decision, failedDecision, plannedResult, staying } from './decide';

/** In lower case, since a FAT disk may show any. */
const INDEXES = ['.spotlight-v100', '.fseventsd'];
/** These can hold a person's files. */
const BINS = ['.trashes', '.temporaryitems'];
/** People put this into `.fseventsd` to stop a Mac from keeping its log there. */
const NO_LOG = 'no_log';

export const isLitterName = (name: string): boolean => [...INDEXES, ...BINS].includes(name.toLowerCase());

/** An empty bin still has a folder for each user, with its header and the Finder's view of it. */
function isPartOfEmptyBin(path: string, folders: ReadonlySet<string>): boolean {
  const names = headerMatches(basename(path)).map(({ dataName }) => dataName);
  return (
    [basename(path), ...names].some(isFolderViewName) ||
    names.some((name) => folders.has(childPath(dirname(path), name)))
  );
}

export function decideLitter(path: string): Decision[] {
  try {
    const under = [...filesUnder(path)];
    const folders = [path, ...under.flatMap((each) => (each.kind === 'folder' ? each.path : []))];
    const files = fileStates(under.flatMap((each) => (each.kind === 'folder' ? [] : each.path)));
    const bytes = files.reduce((sum, { stats }) => sum + roomOnDisk(stats), 0);
    const result = plannedResult(path, 'litter', { bytes });
    const all = new Set(folders);
    const isBin = BINS.includes(basename(path).toLowerCase());
    const held = files.filter((file) => isBin && !(file.stats.isFile() && isPartOfEmptyBin(file.path, all)));
    if (held.length > 0) {
      const size = formatSize(totalLength(held.map(({ stats }) => ({ length: stats.size }))));
      return [
        staying(
          result,
          'trash',
          `It holds ${counted(held.length, 'file')} (${size}), which someone may want back. Empty it on a Mac.`,
        ),
      ];
    }
    const isMacsOwn = files.every((file) => file.stats.isFile() && basename(file.path) !== NO_LOG);
    return isMacsOwn ? [{ results: [result], files, folders }] : [];
  } catch (error) {
    return [failedDecision(path, failureWhile('list the folder', error))];
  }
}
