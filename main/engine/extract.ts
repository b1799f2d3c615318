// The bare bytes of one fork, attribute, entry or resource, from a file in any form.
import { dirname } from 'node:path';
import { expandedData } from '../../shared/formats/dcmp/expand';
import { forkOfFile } from '../../shared/formats/resource-fork/decode';
import { findResource, resourceLabel } from '../../shared/formats/resource-fork/resource';
import { type ByteRange, rangeOf } from '../../shared/model/bytes';
import { TwoforkError } from '../../shared/model/errors';
import { finderInfoOf } from '../../shared/model/file-info';
import { fitFinderInfo } from '../../shared/model/finder-info';
import type { Notice } from '../../shared/model/job';
import {
  EntryId,
  entryLabel,
  FINDER_INFO_ATTRIBUTE,
  RESOURCE_FORK_ATTRIBUTE,
} from '../../shared/model/mac-file';
import { counted } from '../../shared/model/text';
import { listed } from '../../shared/survey/listed';
import { isClosedContainer } from '../../shared/survey/tally';
import { statIfPresent } from '../platform/files';
import { saveBytes } from './details/save-bytes';
import { storedEntries } from './details/stored-entries';
import { describeDamage, during } from './failure';
import { type OpenedSource, openOnlyFile } from './open-source';
import { temporaryIn } from './own-files';
import type { ReadSettings } from './scan/scan';

export type Wanted =
  | { fork: 'data' | 'resource' }
  | { attribute: string }
  | { entry: number }
  | { resource: { type: string; id: number } };

export interface Extraction extends Pick<OpenedSource, 'source' | 'notices' | 'close'> {
  /** Can be read until `close` is called. */
  bytes: ByteRange;
}

const NAMES_SHOWN = 8;

const leavesMetadataUnread = (notice: Notice): boolean =>
  notice.code === 'unread' && !isClosedContainer(notice);

/** "It has none" is never said of a file whose metadata was not all read. */
function missing({ notices }: OpenedSource, what: string, advice: string): TwoforkError {
  const unread = notices.find(leavesMetadataUnread);
  return unread
    ? new TwoforkError('unsupported', `Its ${what}, if it has one, was not read.`, unread.message)
    : new TwoforkError('not-found', `It has no ${what}.`, advice);
}

function offer(names: string[], noun: string): string {
  if (names.length === 0) return `It has no ${noun} at all.`;
  const rest = names.length > NAMES_SHOWN ? [counted(names.length - NAMES_SHOWN, 'more', 'more')] : [];
  return `It has ${listed([...names.slice(0, NAMES_SHOWN), ...rest])}.`;
}

function forkBytes(opened: OpenedSource, fork: 'data' | 'resource'): ByteRange {
  const { kind, dataFork, resourceFork } = opened.file;
  if (fork === 'data' ? kind === 'file' : resourceFork.length > 0)
    return fork === 'data' ? dataFork : resourceFork;
  const advice =
    kind === 'folder' ? 'It is a folder: name a file in it.' : '"twofork inspect" shows what it holds.';
  throw missing(opened, `${fork} fork`, advice);
}

function entryBytes(opened: OpenedSource, id: number): ByteRange {
  if (id === EntryId.dataFork) return forkBytes(opened, 'data');
  if (id === EntryId.resourceFork) return forkBytes(opened, 'resource');
  const own = opened.file.entries.get(id);
  if (own) return rangeOf(own);
  // A table also lists what is no part of the file: blank Finder info, a carrier, a server's ids.
  const { entries } = storedEntries(opened);
  const stored = entries.find((entry) => entry.id === id);
  if (stored) return id === EntryId.finderInfo ? rangeOf(fitFinderInfo(undefined)) : stored.content;
  throw missing(
    opened,
    entryLabel(id),
    offer([...new Set(entries.map((entry) => entryLabel(entry.id)))], 'entries'),
  );
}

function attributeBytes(opened: OpenedSource, name: string): ByteRange {
  const { attributes } = opened.file;
  // getfattr shows every name behind `user.`.
  const macName = attributes.has(name) ? name : name.replace(/^user\./, '');
  if (macName === RESOURCE_FORK_ATTRIBUTE) return forkBytes(opened, 'resource');
  const value = macName === FINDER_INFO_ATTRIBUTE ? finderInfoOf(opened.file) : attributes.get(macName);
  if (value) return rangeOf(value);
  const names = [...(finderInfoOf(opened.file) ? [FINDER_INFO_ATTRIBUTE] : []), ...attributes.keys()];
  throw missing(opened, `attribute ${name}`, offer(names, 'attributes'));
}

function resourceBytes(opened: OpenedSource, type: string, id: number, salvage: boolean): ByteRange {
  const { resources } = forkOfFile(opened.file).fork;
  // A type such as `snd ` is easier to type without its space.
  const resource = findResource(resources, type.padEnd(4), id);
  const label = resourceLabel({ type: type.padEnd(4), id });
  if (resource?.damaged && !salvage) throw new TwoforkError('damaged', `Its ${label} is cut short.`);
  if (resource) return expandedData(resource);
  const alike = resources.filter((each) => each.type === type.padEnd(4));
  const names = alike.length > 0 ? alike.map(resourceLabel) : resources.map((each) => `'${each.type}'`);
  throw missing(opened, label, offer([...new Set(names)], 'resources'));
}

function bytesOf(opened: OpenedSource, wanted: Wanted, salvage: boolean): ByteRange {
  if ('resource' in wanted) return resourceBytes(opened, wanted.resource.type, wanted.resource.id, salvage);
  if ('fork' in wanted) return forkBytes(opened, wanted.fork);
  return 'entry' in wanted ? entryBytes(opened, wanted.entry) : attributeBytes(opened, wanted.attribute);
}

function bearsOn(notice: Notice, wanted: Wanted): boolean {
  if (notice.code === 'orphan') return 'fork' in wanted && wanted.fork === 'data';
  return notice.code === 'conflict' || leavesMetadataUnread(notice);
}

/** `path` may be any part of the file, a container that holds one file, or a member of a container. */
export async function openExtraction(
  path: string,
  wanted: Wanted,
  { salvage = false, ...settings }: ReadSettings & { salvage?: boolean },
): Promise<Extraction> {
  const opened = await openOnlyFile(path, settings);
  try {
    const { source, damage, close } = opened;
    const notices = opened.notices.filter((notice) => bearsOn(notice, wanted));
    if (damage.length > 0) {
      const faults = describeDamage(damage);
      if (!salvage) throw new TwoforkError('damaged', `It is damaged: ${faults}.`);
      notices.push({ code: 'salvaged', message: `Salvaged, so perhaps not whole: ${faults}.` });
    }
    return { source, notices, bytes: bytesOf(opened, wanted, salvage), close };
  } catch (error) {
    opened.close();
    throw error;
  }
}

/** The file gets its name only once it is whole, and never in place of another. */
export function saveExtraction({ bytes }: Extraction, path: string): void {
  if (statIfPresent(path)) {
    throw new TwoforkError(
      'in-the-way',
      `"${path}" exists already.`,
      'Choose another name, or move it away.',
    );
  }
  const saving = { path, temporary: temporaryIn(dirname(path)), inputs: [], replaces: false };
  during(`write "${path}"`, () => saveBytes(bytes, saving));
}
