// The members that one item becomes in an archive.
import { type ByteRange, EMPTY_RANGE, rangeOf } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { encodeRawName } from '../../../shared/model/text';
import { statIfPresent } from '../../platform/files';
import type { NewMember } from '../../stores/containers/container';
import { joinRanges } from '../../stores/containers/pieces';
import { readStored } from '../../stores/read';
import { conventionOf, headerTreeName } from '../../stores/sidecar-paths';
import { asError, describeDamage, failureWhile } from '../failure';
import { privilegedNotice } from '../plan/notices';
import type { Task } from '../plan/task';
import { versionOf } from '../scan/versions';
import { fileToConvert, unlistedBytes } from '../read-source';
import { partsOf } from '../scan/item';
import type { Session } from '../session';
import { type Draft, draftAt, lossNotices, renameNotice } from './draft';
import { readLinkAt } from './link';

/** Plain data. */
export interface ArchiveEntry {
  task: Task;
  /** Its folder in the archive, with a closing slash. Empty at the top. */
  folder: string;
  /** For folders. */
  mode?: number;
  bytes: number;
}

export interface OpenEntry {
  /** The item itself, and then its header if it has one. */
  members: (NewMember & { content: ByteRange })[];
  /** Missing for a link. */
  draft?: Draft;
  isCopy: boolean;
  notices: Notice[];
  /** Of its source. */
  version: string;
  close(): void;
}

const USUAL_MODE = { file: 0o644, folder: 0o755, link: 0o755 };

/** Windows has no modes, and Node gives 0666 there even for a folder, which then could not be entered. */
export function modeInArchive(
  kind: NewMember['kind'],
  mode: number | undefined,
  isFromDisk: boolean,
  system = process.platform,
): number {
  if (mode === undefined) return USUAL_MODE[kind];
  if (isFromDisk && system === 'win32') return kind === 'file' && !(mode & 0o200) ? 0o444 : USUAL_MODE[kind];
  return (kind === 'folder' ? mode | ((mode & 0o444) >> 2) : mode) & 0o7777;
}

/** Where its members lie: itself, and the header that it may have. */
export function pathsOf({ task: { choice }, folder }: ArchiveEntry, { options }: Session): [string, string] {
  const convention = conventionOf(options.sidecar);
  const tree = convention?.folder?.isTree ? `${headerTreeName()}/` : '';
  return [folder + choice.name, tree + folder + convention?.headerName(choice.name)];
}

function openLink(entry: ArchiveEntry, session: Session): OpenEntry {
  const { location, choice } = entry.task;
  const { target, stats } = readLinkAt(location);
  const link: NewMember = {
    path: pathsOf(entry, session)[0],
    kind: 'link',
    mode: modeInArchive('link', stats.mode, !location.member),
    modifiedMs: stats.mtimeMs,
  };
  const members = [{ ...link, content: rangeOf(encodeRawName(target)) }];
  return {
    members,
    isCopy: true,
    notices: renameNotice(location.name, choice),
    version: target,
    close: () => {},
  };
}

function openFileOrFolder(entry: ArchiveEntry, session: Session): OpenEntry {
  const { task } = entry;
  const { options, stores, readingHeads, context } = session;
  const source = readStored(task.location, context.dryRun ? readingHeads : options);
  try {
    if (source.damage.length > 0 && !task.salvaged)
      throw new TwoforkError('damaged', `It is damaged: ${describeDamage(source.damage)}.`);
    const file = fileToConvert(source, options);
    const { kind, modifiedMs } = file;
    const draft = draftAt(task, file, task.choice, session, modifiedMs);
    // An archive has no attributes, so a plain file's marks take a header.
    const hasMarks = draft.isCopy && file.attributes.size > 0;
    if (hasMarks) draft.layout = stores.others.lay(file, { name: task.choice.name, modifiedMs }, options);

    const [main] = source.parts;
    const [path, headerPath] = pathsOf(entry, session);
    const mode = modeInArchive(
      kind,
      kind === 'folder' ? entry.mode : main?.stats.mode,
      task.container === undefined,
    );
    const members: OpenEntry['members'] = [
      { path, kind, mode, modifiedMs, content: kind === 'file' ? file.dataFork : EMPTY_RANGE },
    ];
    for (const { content } of draft.layout.companions)
      members.push({
        path: headerPath,
        kind: 'file',
        mode: mode & 0o666,
        modifiedMs,
        content: joinRanges(content),
      });
    const notices = [
      ...renameNotice(file.name, task.choice),
      ...lossNotices(file, draft, session),
      ...(task.salvaged ? [] : unlistedBytes(source)),
      ...privilegedNotice(main?.privileged),
    ];
    // A folder's time changes with its contents, which are items of their own.
    const version = versionOf(source.parts.filter(({ stats }) => stats.isFile()));
    return { members, draft, isCopy: draft.isCopy, notices, version, close: () => source.close() };
  } catch (error) {
    source.close();
    throw error;
  }
}

export function openEntry(entry: ArchiveEntry, session: Session): OpenEntry {
  try {
    return (entry.task.kind === 'link' ? openLink : openFileOrFolder)(entry, session);
  } catch (error) {
    throw asError(failureWhile('read it', error));
  }
}

/** No one may read the archive who could not read all that is in it. */
export function modeOfArchive(entries: readonly ArchiveEntry[]): number {
  let mode = 0o666;
  for (const { task, mode: folderMode } of entries) {
    const { location, kind } = task;
    const [path] = task.container || kind !== 'file' ? [] : partsOf(location);
    const own =
      folderMode ?? (path === undefined ? location.member?.mode : statIfPresent(path)?.mode) ?? 0o644;
    if ((own & 0o040) === 0) mode &= ~0o060;
    if ((own & 0o004) === 0) mode &= ~0o006;
  }
  return mode;
}

export interface Chunk {
  /** The index of its first entry. */
  first: number;
  entries: ArchiveEntry[];
  bytes: number;
}

const CHUNK = { items: 100, bytes: 2 * 1024 * 1024 };

/** In order. A long item is a chunk by itself. */
export function chunksOfEntries(entries: readonly ArchiveEntry[]): Chunk[] {
  const chunks: Chunk[] = [];
  entries.forEach((entry, first) => {
    const last = chunks.at(-1);
    if (last && last.entries.length < CHUNK.items && last.bytes + entry.bytes <= CHUNK.bytes) {
      last.entries.push(entry);
      last.bytes += entry.bytes;
    } else chunks.push({ first, entries: [entry], bytes: entry.bytes });
  });
  return chunks;
}
