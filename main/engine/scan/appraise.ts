import { basename, dirname } from 'node:path';
import type { NameEncoding } from '../../../shared/model/options';
import { hasRawBytes } from '../../../shared/model/text';
import type { Appraisal } from '../../../shared/survey/classes';
import { worthOf } from '../../../shared/survey/worth';
import { formatOf } from '../../stores/formats';
import { type Part, readStored, type Stored } from '../../stores/read';
import { headerConventions, headerMatches, isFolderNamed } from '../../stores/sidecar-paths';
import type { Location } from '../../stores/store';
import { unlistedBytes } from '../read-source';

/**
 * A conversion takes a stale header, or a link's, for a plain file. This reads it as the file that it describes,
 * by the convention that its name and place suggest. The caller closes it.
 */
export function readHeldHeader(
  { path = '', member, name }: Location,
  encoding: NameEncoding = 'auto',
): Stored {
  const parent = basename(dirname(path));
  const conventions = [
    ...headerConventions().filter(({ folder }) => folder && isFolderNamed(folder, parent)),
    ...headerConventions().filter(({ folder }) => !folder),
  ];
  const [{ style, dataName } = { style: 'none', dataName: name }] = headerMatches(name, conventions);
  return readStored({ kind: 'file', name: dataName, headers: [{ path, member, style }] }, { encoding });
}

const BLOCK_BYTES = 512;

/** On a memory card, a header of 4 KB takes a whole cluster of 32 KB or more. */
export function roomOnDisk({ size, blocks }: { size: number; blocks?: number }): number {
  return Math.max(size, (blocks ?? 0) * BLOCK_BYTES);
}

export const isSidecar = ({ role }: Part): boolean => role === 'header' || role === 'attributes';

/** An index that serves several files counts a share for each. What lies in a container takes no room of its own. */
function roomOf(sidecars: Part[], { attributeFiles }: Location): number {
  const shares = sidecars.map(({ path, stats, member }) => {
    const sharedBy = attributeFiles?.find((file) => file.path === path)?.sharedBy ?? 1;
    return member ? 0 : Math.ceil(roomOnDisk(stats) / sharedBy);
  });
  return shares.reduce((sum, share) => sum + share, 0);
}

/** Call it while `stored` is open. */
export function appraiseMacFile(stored: Stored, location: Location, isDamaged = false): Appraisal {
  const { file, from, parts } = stored;
  const sidecars = parts.filter(isSidecar);
  const data = parts.find(({ role }) => role === 'data');
  // A folder in a container has no file of its own, and is no orphan for that.
  const hasOwner = location.describesLink || (location.kind === 'folder' && location.member !== undefined);
  const orphan = !hasOwner && parts.length > 0 && sidecars.length === parts.length;
  const fromServer = formatOf(from)?.family === 'server';
  // A server's spelling of a name, or one that is not UTF-8, needs no metadata to be read back.
  const isRespelled = fromServer || hasRawBytes(location.name);
  const verdict = worthOf(file, {
    orphan,
    fromServer,
    opaqueData: stored.carrier?.opaqueData,
    damaged: isDamaged || stored.damage.length > 0,
    // A server leaves stale bytes in the slots that it has emptied.
    unlisted: !fromServer && unlistedBytes(stored).length > 0,
    onDisk: data && { name: isRespelled ? undefined : location.name, modifiedMs: data.stats.mtimeMs },
  });
  return { ...verdict, headerBytes: roomOf(sidecars, location), orphan };
}

export const hasMetadata = ({ file, parts }: Stored): boolean => !file.plain || parts.some(isSidecar);

/** Undefined for a plain file. */
export function appraise(stored: Stored, location: Location, isDamaged = false): Appraisal | undefined {
  if (!stored.held) return hasMetadata(stored) ? appraiseMacFile(stored, location, isDamaged) : undefined;
  const header = readHeldHeader(location);
  try {
    return { ...appraiseMacFile(header, location, isDamaged), form: header.from };
  } finally {
    header.close();
  }
}
