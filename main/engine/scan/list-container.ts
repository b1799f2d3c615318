// Has a container's own reader list it, and notes where the bytes lie that its members point into.
import type fs from 'node:fs';
import { chunksOf, sliceRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { freeBytes } from '../../stores/containers/free-room';
import type { ContainerKind, Listing } from '../../stores/containers/listing';
import type { Origin } from '../../stores/containers/member-content';
import type { Piece } from '../../stores/containers/pieces';
import { decodedFrom, type MemoryAllowance, ScratchSpace } from '../../stores/containers/scratch';
import { type OpenedFile, openFile } from '../../stores/file-ref';
import { formatOf } from '../../stores/formats';
import { readStored, type Stored } from '../../stores/read';
import { nearestExisting } from '../paths';
import { createSpool, spoolRoot } from '../spool/folders';
import type { FoundContainer } from './find-container';
import { refOf } from './tree-node';
import { closeScan, plainScan, type Scan } from './scan';

const MEGABYTE = 1024 * 1024;
/** How much decoded content may stay in memory. A scan gets less, because it keeps its members until the job ends. */
const MEMORY = {
  scan: { each: MEGABYTE / 4, left: 16 * MEGABYTE },
  ofOutput: { each: 32 * MEGABYTE, left: 64 * MEGABYTE },
};

const memories = new WeakMap<Scan, MemoryAllowance>();
const ofOutput = new WeakSet<Scan>();

/** A scan of one output. It keeps more in memory, so that it seldom needs a spool, and may expand to any size. */
export async function withOutputScan<Result>(
  { encoding, control }: Pick<Scan, 'encoding' | 'control'>,
  use: (scan: Scan) => Promise<Result>,
): Promise<Result> {
  const scan = plainScan(encoding, control);
  ofOutput.add(scan);
  try {
    return await use(scan);
  } finally {
    closeScan(scan);
  }
}

function scratchFor(scan: Scan): ScratchSpace {
  const memory = memories.get(scan) ?? { ...MEMORY[ofOutput.has(scan) ? 'ofOutput' : 'scan'] };
  memories.set(scan, memory);
  return new ScratchSpace(() => (scan.spools[0] ??= createSpool()), memory, scan.control.checkpoint);
}

/** The origin in which the file's own content is the innermost layer. */
function originOf({ path, stats, member }: OpenedFile): Origin {
  const { ino, size, mtimeMs } = stats;
  if (!member?.origin) return { file: { path, ino, size, mtimeMs }, layers: [] };
  return { ...member.origin, layers: [...member.origin.layers, member.content ?? []] };
}

export interface Listed {
  kind: ContainerKind;
  listing: Listing;
  origin: Origin;
  stats: fs.Stats;
}

export async function listContainer(
  scan: Scan,
  { node, format, location, own, enclosed }: FoundContainer,
): Promise<Listed> {
  const kind = formatOf(format.id)?.container;
  const reader = await kind?.load?.();
  if (!kind || !reader) throw new TwoforkError('unsupported', 'Twofork does not read its form.');
  const dataFork = enclosed?.dataFork;
  const scratch = scratchFor(scan);
  const file = openFile(refOf(node));
  let stored: Stored | undefined;
  try {
    stored = location && readStored(location, { encoding: scan.encoding, metadataOnly: true });
    scan.onListing?.(file.content.length);
    const origin = originOf(file);
    if (own?.marks.size) origin.marks = own.marks;
    // An output that has been read whole need not be opened again.
    else if (ofOutput.has(scan) && file.content.bytes) origin.layers = [[file.content.bytes]];
    const list = async (whole: OpenedFile['content']): Promise<Listed> => {
      const listing = await reader.list({
        content: dataFork ? sliceRange(whole, dataFork.offset, dataFork.length) : whole,
        metadata: stored?.file,
        name: (enclosed ?? node).name,
        modifiedMs: file.stats.mtimeMs,
        mode: file.stats.mode,
        encoding: scan.encoding,
        salvage: scan.choices?.salvage,
        scratch,
        room: () =>
          ofOutput.has(scan) ? Infinity : freeBytes(nearestExisting(scan.destination ?? spoolRoot())),
        checkpoint: scan.control.checkpoint,
      });
      const inner: (Piece[] | undefined)[] = [dataFork && [dataFork], listing.expanded, listing.view];
      origin.layers.push(...inner.filter((layer) => layer !== undefined));
      return { kind, listing, origin, stats: file.stats };
    };
    if (!file.member?.content?.some((piece) => 'packedLength' in piece)) return await list(file.content);
    // Its members are read in any order, and what is compressed can be read only from its start.
    const expanded = decodedFrom(chunksOf(file.content), scratch);
    origin.layers = [expanded.pieces()];
    return await expanded.read(list);
  } finally {
    stored?.close();
    file.close();
    scratch.close();
  }
}
