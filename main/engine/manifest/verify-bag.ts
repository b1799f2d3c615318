// Checks a bag at both levels: its bytes against its checksums, and its Mac files against its manifest.
import { getHashes } from 'node:crypto';
import { TwoforkError } from '../../../shared/model/errors';
import { EntryId, entryLabel } from '../../../shared/model/mac-file';
import { listFolder, statIfPresent } from '../../platform/files';
import { withOpenedAhead } from '../../platform/open-ahead';
import type { ComparisonListener, ComparisonSummary, Mismatch } from '../compare/comparer';
import { Control } from '../control';
import { toFailure } from '../failure';
import { childPath } from '../paths';
import { paceFor, waitsForMany } from '../scan/pace';
import type { ReadSettings } from '../scan/scan';
import {
  type BagFile,
  CHECKSUM_LIST,
  checksumsOfFile,
  decodeBagPath,
  encodeBagPath,
  filesOfBag,
  isBag,
  isInPayload,
  PAYLOAD,
  TAGS,
} from './bag';
import { isManifest } from './read-manifest';
import { linesOf } from './text-file';
import { verifyFolder } from './verify';

const FILES_AT_ONCE = 64;

interface ChecksumList {
  name: string;
  algorithm: string;
  isOfTags: boolean;
  /** By path, as the list spells it. An entry goes once its file is found. */
  sums: Map<string, string>;
  /** How the list spells each path, by that path decoded and in NFC. */
  spellings: Map<string, string>;
}

const damaged = (cause: string): TwoforkError =>
  new TwoforkError('damaged', `The bag is damaged: ${cause}.`, 'Use another copy of it.');

async function readChecksumLists(bag: string): Promise<ChecksumList[]> {
  const lists: ChecksumList[] = [];
  for (const { name, kind } of listFolder(bag)) {
    const [, tag, algorithm] = CHECKSUM_LIST.exec(name) ?? [];
    if (algorithm === undefined || kind !== 'file') continue;
    if (!getHashes().includes(algorithm))
      throw new TwoforkError(
        'unsupported',
        `Twofork does not know the algorithm of its ${name}.`,
        'Check it with the program that made it.',
      );
    const list: ChecksumList = {
      name,
      algorithm,
      isOfTags: tag !== undefined,
      sums: new Map(),
      spellings: new Map(),
    };
    for await (const line of linesOf(childPath(bag, name))) {
      const [, sum, path] = /^([0-9a-f]+)[ \t]+\*?(?:\.\/)?(.+)$/is.exec(line) ?? [];
      if (sum === undefined || path === undefined)
        throw damaged(`${name} has a line that is no checksum and path`);
      if (list.sums.has(path)) throw damaged(`${name} lists "${path}" twice`);
      list.sums.set(path, sum.toLowerCase());
      list.spellings.set(decodeBagPath(path).normalize(), path);
    }
    lists.push(list);
  }
  if (lists.every(({ isOfTags }) => isOfTags)) throw damaged("it has no list of its payload's checksums");
  return lists;
}

/** Bags before version 1.0 leave a percent sign as it is, and some disks change a name's normalisation. */
function takeSum({ sums, spellings }: ChecksumList, name: string): string | undefined {
  const spelling =
    [encodeBagPath(name), name, spellings.get(name.normalize())].find((each) => each && sums.has(each)) ?? '';
  const sum = sums.get(spelling);
  sums.delete(spelling);
  return sum;
}

function checkFile(
  { name, path, content }: BagFile,
  all: ChecksumList[],
  control: Control,
): Mismatch | undefined {
  const lists = all
    .filter(({ isOfTags }) => isOfTags !== isInPayload(name))
    .map((list) => ({ ...list, sum: takeSum(list, name) }));
  const listed = lists.filter(({ sum }) => sum !== undefined);
  // A tag file need not be listed.
  const lacking = isInPayload(name) ? lists.find(({ sum }) => sum === undefined) : undefined;
  if (lacking) return { second: path, reasons: [`it is not in ${lacking.name}`] };
  if (listed.length === 0) return undefined;
  const sides = { first: name, second: path };
  if (content === undefined)
    return { ...sides, reasons: ['it is neither a file nor a link to one in the bag'] };
  try {
    const { sums } = checksumsOfFile(
      content,
      listed.map(({ algorithm }) => algorithm),
      control.checkpoint,
    );
    const reasons = listed.flatMap((list, at) =>
      list.sum === sums[at] ? [] : `its bytes do not match ${list.name}`,
    );
    return reasons.length > 0 ? { ...sides, reasons } : undefined;
  } catch (error) {
    control.checkpoint();
    return { ...sides, reasons: [`it cannot be read. ${toFailure(error).message}`], unsure: true };
  }
}

/** The first level, which any BagIt program checks. Returns how many files the payload has. */
export async function verifyBagBytes(
  bag: string,
  listener: ComparisonListener,
  control: Control,
  jobs?: number,
): Promise<number> {
  const opensAhead = waitsForMany(paceFor([bag], jobs));
  const lists = await readChecksumLists(bag);
  let files = 0;
  const check = (file: BagFile): void => {
    control.checkpoint();
    const mismatch = checkFile(file, lists, control);
    if (mismatch) listener.onMismatch(mismatch);
    else if (isInPayload(file.name)) listener.onSame?.({ first: file.name, second: file.path });
    if (isInPayload(file.name)) files++;
    listener.onProgress?.(files);
    listener.onRead?.(files);
  };
  const waiting: BagFile[] = [];
  const checkWaiting = async (): Promise<void> => {
    await control.breathe();
    const paths = opensAhead ? waiting.flatMap(({ content }) => content ?? []) : [];
    await withOpenedAhead(paths, () => waiting.splice(0).forEach(check));
  };
  for (const file of filesOfBag(bag)) if (waiting.push(file) >= FILES_AT_ONCE) await checkWaiting();
  await checkWaiting();
  for (const { name, sums } of lists)
    for (const path of sums.keys())
      listener.onMismatch({ first: decodeBagPath(path), reasons: [`it is only in ${name}`] });
  return files;
}

/** A pair's stored modification date follows its time on disk, which a copy of a bag need not keep. */
const isAboutDates = (reason: string): boolean =>
  [EntryId.fileInfo, EntryId.dates].some((id) => reason.startsWith(entryLabel(id)));

function joined(earlier: Mismatch | undefined, later: Mismatch): Mismatch {
  if (!earlier) return later;
  const unsure = (earlier.unsure && later.unsure) || undefined;
  return { ...earlier, reasons: [...earlier.reasons, ...later.reasons], unsure };
}

/** A bag that another program made has only the first level. */
export async function verifyBag(
  bag: string,
  given: Partial<ReadSettings>,
  listener: ComparisonListener,
  control = new Control(),
): Promise<ComparisonSummary> {
  if (isManifest(bag))
    throw new TwoforkError('unsupported', 'It is a manifest.', 'Name the folder to check after it.');
  if (!isBag(bag))
    throw new TwoforkError(
      'unsupported',
      `It is no bag: it has no ${TAGS.declaration}.`,
      'Name a bag, or a manifest and its folder.',
    );
  // A file that fails at both levels is one difference, so those of the first wait for the second.
  const held = new Map<string | undefined, Mismatch>();
  const changedPaths = new Set<string | undefined>();
  const ofBytes = (mismatch: Mismatch): void => {
    changedPaths.add(mismatch.second);
    const key = mismatch.second ?? mismatch.first;
    held.set(key, joined(held.get(key), mismatch));
  };
  const ofMacFiles = (mismatch: Mismatch): void => {
    const reasons = mismatch.reasons.filter((reason) => changedPaths.size > 0 || !isAboutDates(reason));
    const missing = `${PAYLOAD}/${mismatch.first}`;
    const key = mismatch.second ?? (held.has(missing) ? missing : `${missing}.as`);
    if (reasons.length === 0) return listener.onSame?.({ first: mismatch.first, second: mismatch.second });
    listener.onMismatch(joined(held.get(key), { ...mismatch, reasons }));
    held.delete(key);
  };
  const release = (): void => {
    for (const mismatch of held.values()) listener.onMismatch(mismatch);
    held.clear();
  };
  const manifest = childPath(bag, TAGS.manifest);
  const hasManifest = statIfPresent(manifest)?.isFile() === true;
  const onSame = hasManifest ? undefined : listener.onSame;
  const files = await verifyBagBytes(bag, { ...listener, onMismatch: ofBytes, onSame }, control, given.jobs);
  const summary = hasManifest
    ? await verifyFolder(
        manifest,
        childPath(bag, PAYLOAD),
        given,
        {
          ...listener,
          onMismatch: ofMacFiles,
          onSame: (pair) => changedPaths.has(pair.second) || listener.onSame?.(pair),
        },
        control,
      ).finally(release)
    : { compared: files };
  release();
  return { ...summary, bag: { files, hasManifest } };
}

/** A manifest with its folder, or else a bag. */
export function verifyPaths(
  path: string,
  folder: string | undefined,
  ...rest: [Partial<ReadSettings>, ComparisonListener, Control?]
): Promise<ComparisonSummary> {
  return folder === undefined ? verifyBag(path, ...rest) : verifyFolder(path, folder, ...rest);
}
