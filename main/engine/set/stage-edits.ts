// Writes the files that edits change under temporary names, reads each item back, and makes one transaction.
import { dirname } from 'node:path';
import { type ByteRange, sameBytes } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { finderInfoOf } from '../../../shared/model/file-info';
import { fitFinderInfo } from '../../../shared/model/finder-info';
import type { Notice } from '../../../shared/model/job';
import type { ConvertOptions } from '../../../shared/model/options';
import { platform } from '../../platform/current';
import { fstat, withNewFile, writeRange } from '../../platform/files';
import { setOwnership, wherePermitted } from '../../platform/ownership';
import { readTimes, writeTimes } from '../../platform/times';
import { differences } from '../../stores/compare';
import { followsFromEdit, patchedContent } from '../../stores/finder-patches';
import { decodeRawFileName, type Part, readStored, type Stored } from '../../stores/read';
import type { Location } from '../../stores/store';
import { fileStates, isWritable, requireWritable } from '../commit/file-state';
import { attributeStamp, stampAt } from '../commit/stamp';
import type { Transaction } from '../commit/item-transaction';
import { nearestExisting } from '../paths';
import { Session } from '../plan/session';
import { type EditPlan, type FileHolder, folderOf } from './plan-edit';

export interface ItemEdit {
  stored: Stored;
  location: Location;
  plan: EditPlan;
}

interface NewFile {
  /** The file that it stands in for, or for a new sidecar the one that it describes. */
  like: Part;
  isReplacement: boolean;
  content: ByteRange[];
  attributes: ReadonlyMap<string, ByteRange>;
}

/** By the path that each is to have. */
type NewFiles = Map<string, NewFile>;

/** Items that share a sidecar each patch their own record in it. */
function newFilesOf(edits: readonly ItemEdit[]): NewFiles {
  const holders = new Map<string, FileHolder>();
  for (const holder of edits.flatMap(({ plan }) => plan.rewritten)) {
    const earlier = holders.get(holder.place.path);
    if (earlier) earlier.patches.push(...holder.patches);
    else holders.set(holder.place.path, { ...holder, patches: [...holder.patches] });
  }
  const files = new Map<string, NewFile>();
  for (const [path, holder] of holders) {
    const attributes = platform().readAttributes(holder.place);
    files.set(path, { like: holder.place, isReplacement: true, content: patchedContent(holder), attributes });
  }
  for (const { stored, plan } of edits) {
    const main = stored.parts[0] as Part;
    for (const { path, content } of plan.added)
      files.set(path, { like: main, isReplacement: false, content, attributes: new Map() });
    const { attributes } = plan;
    // The attributes of a read-only file cannot be changed, so a copy takes its place.
    if (attributes && (files.has(main.path) || (main.stats.isFile() && !isWritable(main.path)))) {
      const content = files.get(main.path)?.content ?? [main.content];
      files.set(main.path, { like: main, isReplacement: true, content, attributes });
    }
  }
  return files;
}

/** Throws what writing would, so that a dry run agrees with the real one. */
function checkWritable(edits: readonly ItemEdit[], files: NewFiles): void {
  const edited = edits.flatMap(({ plan, location: { path } }) =>
    plan.attributes && path && !files.has(path) ? path : [],
  );
  const folders = [...files.keys()].map((path) => nearestExisting(dirname(path)));
  [...edited, ...folders].forEach(requireWritable);
}

function write(temporary: string, { like, isReplacement, content, attributes }: NewFile): void {
  withNewFile(temporary, (file) => {
    for (const range of content) writeRange(file.fd, range);
    if (isReplacement) platform().copyHostAttributes?.(like, file);
    attributes.forEach((value, name) => platform().writeAttribute(file, name, value));
    const { mode, uid, gid } = like.stats;
    setOwnership(file, { mode: isReplacement ? mode : mode & 0o666, uid, gid, atimeMs: 0 }, fstat(file));
  });
  wherePermitted(() => writeTimes(temporary, readTimes(like.path)));
}

function verify(
  { stored, location, plan }: ItemEdit,
  staged: (path: string) => string,
  options: ConvertOptions,
): void {
  const moved = <File extends { path: string }>(file: File): File => ({ ...file, path: staged(file.path) });
  const added = plan.added.map(({ path, role }) => ({ path, ...role }));
  const files = added.filter((file) => 'suffix' in file);
  const back = readStored(
    {
      ...location,
      path: location.path && staged(location.path),
      headers: [
        ...location.headers.filter(({ empty }) => !empty),
        ...added.filter((file) => 'style' in file),
      ].map(moved),
      attributeFiles:
        location.attributeFiles || files.length > 0
          ? [...(location.attributeFiles ?? []), ...files].map(moved)
          : undefined,
    },
    { ...options, attributes: plan.attributes, metadataOnly: true },
  );
  try {
    // Data that was not written again needs no comparing with itself.
    if (back.parts[0]?.role === 'data' && back.parts[0].path === location.path)
      back.file.dataFork = stored.file.dataFork;
    const wanted = { ...plan.wanted, entries: new Map(plan.wanted.entries), plain: back.file.plain };
    decodeRawFileName(wanted, options.encoding);
    const faults = differences(wanted, back.file)
      .filter((each) => !followsFromEdit(each))
      .map(({ what }) => what);
    if (back.damage.length > 0 || !sameBytes(fitFinderInfo(finderInfoOf(back.file)), plan.change.finderInfo))
      faults.push('the Finder info');
    if (faults.length > 0)
      throw new TwoforkError(
        'verify-failed',
        `It read back differently from what was set, in ${faults.join(', ')}.`,
      );
  } finally {
    back.close();
  }
}

/** `edits` are of one folder. Without `begin`, it only checks that they could be written. */
export function stageEdits(
  edits: readonly ItemEdit[],
  begin: ((folder: string) => Transaction) | undefined,
  made: string[],
  session: Session,
): void {
  const newFiles = newFilesOf(edits);
  checkWritable(edits, newFiles);
  const transaction = edits[0] && begin?.(folderOf(edits[0].location));
  if (!transaction) return;
  const files = [...newFiles].map(([path, file]) => ({
    ...file,
    path,
    temporary: session.temporaryPath(transaction.folder.path),
  }));
  made.push(...files.map(({ temporary }) => temporary));
  for (const file of files) write(file.temporary, file);
  const temporaries = new Map(files.map(({ path, temporary }) => [path, temporary]));
  for (const edit of edits) verify(edit, (path) => temporaries.get(path) ?? path, session.options);

  const inPlace = edits.flatMap(({ stored, plan: { attributes } }) => {
    const [main] = stored.parts;
    return main && attributes && !temporaries.has(main.path) ? [{ main, attributes }] : [];
  });
  transaction.checkSources(inPlace.map(({ main: { path, stats } }) => ({ path, stats })));
  for (const { path, like, isReplacement, temporary } of files) {
    for (const original of isReplacement ? [{ path, stats: like.stats }] : fileStates([path]))
      transaction.keep(original, true);
    transaction.publish({ temporary, path, stamp: stampAt(temporary) });
  }
  for (const { main, attributes } of inPlace)
    transaction.setAttributes(main.path, main.path, attributes, attributeStamp(main.stats, attributes));
  transaction.durable = true;
}

/** A file with other hard links is either parted from them or changed under all its names. */
export function hardLinkNotices(edit: ItemEdit): Notice[] {
  const linked = edit.stored.parts.filter(({ stats }) => stats.nlink > 1 && stats.isFile());
  if (linked.length === 0) return [];
  const written = newFilesOf([edit]);
  if (linked.some(({ path }) => written.has(path)))
    return [{ code: 'note', message: 'It is no longer one file with its other hard links.' }];
  const isShared = edit.plan.attributes && linked[0] === edit.stored.parts[0];
  return isShared ? [{ code: 'note', message: 'Its other hard links change with it.' }] : [];
}
