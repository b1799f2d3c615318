// A symbolic link is copied as a link, and never followed. It is planned as a plain file whose data is its target.
import type { Stats } from 'node:fs';
import { dirname, join } from 'node:path';
import { type ByteRange, rangeOf, readBytes } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { emptyMetadata, type MacFile } from '../../../shared/model/mac-file';
import { decodeRawName, encodeRawName } from '../../../shared/model/text';
import { lstat, readLink } from '../../platform/files';
import { leadsToFolder, type Look } from '../../platform/links';
import { withFile } from '../../stores/file-ref';
import { NO_ATTRIBUTES, type Stored } from '../../stores/read';
import type { Location } from '../../stores/store';
import type { Item } from '../scan/item';

const MAX_TARGET_BYTES = 4096;

function targetIn(content: ByteRange): string {
  const bytes = content.length <= MAX_TARGET_BYTES ? readBytes(content) : undefined;
  if (!bytes?.length || bytes.includes(0))
    throw new TwoforkError('damaged', 'It is a link without a valid target.');
  return decodeRawName(bytes);
}

export const targetOfLink = ({ dataFork }: MacFile): string => targetIn(dataFork);

/** In a container, a link's target is the content of its member. */
export function readLinkAt({ path = '', member }: Pick<Location, 'path' | 'member'>): {
  target: string;
  stats: Stats;
} {
  const stats = member?.origin ? undefined : lstat(path);
  if (stats?.isSymbolicLink()) return { target: readLink(path), stats };
  return withFile({ path, member }, 'small', (file) => ({
    target: targetIn(file.content),
    stats: file.stats,
  }));
}

export function openLink(location: Location): Stored {
  const { path = '', name, member } = location;
  const { target, stats } = readLinkAt(location);
  const content = rangeOf(encodeRawName(target));
  return {
    file: {
      ...emptyMetadata(),
      kind: 'file',
      name,
      dataFork: content,
      modifiedMs: stats.mtimeMs,
      plain: true,
    },
    from: 'plain',
    parts: [{ path, fd: -1, stats, content, member, role: 'data' }],
    attributes: NO_ATTRIBUTES,
    notices: [],
    damage: [],
    overruled: [],
    close: () => {},
  };
}

export function linkCannotBeMade(): TwoforkError {
  const message = 'It is a symbolic link, which cannot be made in the destination.';
  return new TwoforkError('unsupported', message, 'Save to another disk, or into an archive.');
}

export interface MemberLink {
  target: string;
  leadsToFolder: boolean;
}

/** The links among a container's members, by their sources. One that cannot be read fails when it is copied. */
export function memberLinks(members: readonly Item[]): Map<string, MemberLink> {
  const targets = new Map<string, string>();
  for (const { source, location } of members.filter(({ kind }) => kind === 'link')) {
    try {
      targets.set(source, readLinkAt(location).target);
    } catch {
      continue;
    }
  }
  const folders = new Set(members.flatMap(({ kind, source }) => (kind === 'folder' ? source : [])));
  const lookFrom =
    (link: string): Look =>
    (steps) => {
      const path = join(dirname(link), ...steps);
      const target = targets.get(path);
      if (target !== undefined) return { link: target };
      return folders.has(path) ? 'folder' : undefined;
    };
  return new Map(
    [...targets].map(([source, target]) => [
      source,
      { target, leadsToFolder: leadsToFolder(target, lookFrom(source)) },
    ]),
  );
}
