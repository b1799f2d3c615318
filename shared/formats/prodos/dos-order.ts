// An image of a 5.25-inch floppy may hold each track's sectors as DOS 3.3 numbers them, whatever its extension says.
import type { Envelope, Span } from '../disk/disk';
import { VOLUME_HEADER_AT } from '../volume/volume';
import { startsVolumeDirectory } from './directory';

const SECTOR = 256;
const TRACK = 16 * SECTOR;
/** Where each half block of a track lies. */
const DOS_SECTORS = [0, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 15];
/** ProDOS volumes end at 32 MiB. */
const MAX_TRACKS = 8192;

export function hasDosOrder(head: Uint8Array): boolean {
  const moved = SECTOR * (DOS_SECTORS[VOLUME_HEADER_AT / SECTOR] as number);
  return startsVolumeDirectory(head, moved) && !startsVolumeDirectory(head, VOLUME_HEADER_AT);
}

/** The sectors of the whole tracks, in the order of ProDOS's blocks. */
export function inBlockOrder({ offset, length }: Span): Span[] {
  return Array.from({ length: Math.min(MAX_TRACKS, Math.floor(length / TRACK)) }, (_, track) =>
    DOS_SECTORS.map((sector) => ({ offset: offset + track * TRACK + sector * SECTOR, length: SECTOR })),
  ).flat();
}

export const dosOrder: Envelope = ({ content, head }) =>
  hasDosOrder(head)
    ? { title: 'DOS sector order', parts: inBlockOrder({ offset: 0, length: content.length }) }
    : undefined;
