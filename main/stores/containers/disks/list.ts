// Lists a disk image: one folder for each volume, and notices for whatever else is on it.
import { type Fault, isUnread } from '../../../../shared/formats/disk/disk';
import { COPY_USED, nameText } from '../../../../shared/formats/volume/volume';
import { sliceRange } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import type { Notice } from '../../../../shared/model/job';
import type { ContainerSource, Listing } from '../listing';
import { unreadable } from '../unreadable';
import { checkSums, findLostChunks, lostChunks, lostChunksNote } from './chunks/check';
import { type DiskImage, examineImage, isShorterThanVolume } from './image';
import { MemberList } from './members';
import { type ReadVolume, repeatedVolumes } from './repeats';
import { laterRegions } from './sessions';
import type { Region } from './volumes';
import { damagedPartitionMessage, unreadPartitionMessage, unreadTrackMessage } from './wording';

const noteOf = (message: string): Notice => ({ code: 'note', message });

/** With the sessions that only a search finds, which is too slow for recognising a file. */
function allRegions({ disk, envelope, regions, table }: DiskImage, notices: Notice[]): Region[] {
  return regions.flatMap((found, index) => {
    if (found.length === 0) notices.push({ code: 'unread', message: unreadTrackMessage(index) });
    return table
      ? found
      : [...found, ...laterRegions(disk, found, envelope.tracks?.[index + 1] ?? disk.length)];
  });
}

function readVolume({ disk }: DiskImage, region: Region, regions: readonly Region[]): ReadVolume {
  const { volume, start, isFromCopy, sharesDisc } = region;
  if (!volume) throw unreadable(damagedPartitionMessage(region, disk.length));
  // A map's lengths are often wrong, so a volume may reach as far as the next one that is really there.
  const next = regions.find((other) => other.partition && other.volume && other.start > start);
  const end = Math.min(disk.length, next && !sharesDisc ? next.start : Infinity);
  const offset = Math.min(volume.offset, end);
  const read = volume.read(sliceRange(disk, offset, end - offset));
  return { ...read, notes: isFromCopy ? [COPY_USED, ...read.notes] : read.notes, region, offset };
}

/** Call it after the volumes have been read, which may have come upon damaged chunks. */
function faultsOf(image: DiskImage, source: ContainerSource, notices: Notice[]): Fault[] {
  const { envelope, disk, table, view } = image;
  if (!view && /\.dmg$/i.test(source.name) && isShorterThanVolume(image))
    return [
      { offset: 0, length: disk.length, place: 'a DMG that has lost its end, and so may be out of place' },
    ];
  if (!table) return envelope.faults ?? [];
  const checking = { disk, table, checkpoint: source.checkpoint };
  const { faults, notes } = checkSums(checking, source.content, envelope, source.salvage === true);
  if (source.salvage) findLostChunks(checking);
  const lost = lostChunks(table);
  if (lost.length > 0) notes.unshift(lostChunksNote(lost.length));
  notices.push(...notes.map(noteOf));
  return [...lost, ...faults].sort((a, b) => a.offset - b.offset);
}

export function list(source: ContainerSource): Listing {
  const image = examineImage(source.content, source.name, source.metadata);
  if (!image || isUnread(image)) throw new TwoforkError('source-changed', 'It is no longer a disk image.');
  const { envelope, disk, view } = image;
  if (envelope.damage) throw unreadable(envelope.damage);
  const notices = envelope.notes?.().map(noteOf) ?? [];
  const regions = allRegions(image, notices);

  const volumes: ReadVolume[] = [];
  const failures: [string, TwoforkError][] = [];
  for (const [index, region] of regions.entries()) {
    source.checkpoint();
    try {
      if (region.unread)
        notices.push({ code: 'unread', message: unreadPartitionMessage(region, region.unread) });
      else volumes.push(readVolume(image, region, regions));
    } catch (error) {
      const failsAlone = regions.length > 1 && error instanceof TwoforkError && error.code === 'damaged';
      if (!failsAlone) throw error;
      failures.push([region.partition?.name || `partition ${index + 1}`, error]);
    }
  }

  const members = new MemberList(source, disk, faultsOf(image, source, notices));
  const repeated = repeatedVolumes(volumes);
  const isHybrid = volumes.some(({ region }) => !region.sharesDisc);
  for (const volume of volumes) {
    if (repeated.has(volume)) {
      const name = nameText(volume.root.facts.name);
      notices.push(noteOf(`The ISO 9660 side "${name}" holds no file of its own, so it gets no folder.`));
      continue;
    }
    members.addVolume(volume, isHybrid && volume.region.sharesDisc ? ' (ISO 9660)' : '');
    notices.push(...volume.notes.map(noteOf));
  }
  for (const [name, error] of failures) members.addFailure([name], error);
  const { usesResourceFork } = envelope;
  return { members: members.finish(), view, notices, literal: !members.hasPlainItems, usesResourceFork };
}
