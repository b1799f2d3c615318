// Chooses an image's size, or refuses with the one that would do.
import type { CatalogRow } from '../../../../shared/formats/hfs/write/catalog';
import {
  geometryFor,
  LARGEST_VOLUME,
  lengthNeeded,
  type NewGeometry,
  roomyGeometry,
  SMALLEST_VOLUME,
} from '../../../../shared/formats/hfs/write/geometry';
import { contentsOf } from '../../../../shared/formats/hfs/write/volume';
import { diskSizeInWords, parseDiskSize } from '../../../../shared/model/disk-size';
import { TwoforkError } from '../../../../shared/model/errors';
import { counted } from '../../../../shared/model/text';

/** A folder's count of items is a signed number of 16 bits. */
const MOST_IN_FOLDER = 0x7fff;
const SPLIT = 'Divide the files among several images.';

/** `headLength` is what a partition map and drivers take of the image. */
export function chooseGeometry(
  rows: CatalogRow[],
  diskSize: string | undefined,
  headLength: number,
): NewGeometry {
  const fullest = rows.reduce(
    (most, { item }) => Math.max(most, item.kind === 'folder' ? item.children.length : 0),
    0,
  );
  if (fullest > MOST_IN_FOLDER) {
    const message = `An HFS folder holds ${counted(MOST_IN_FOLDER, 'item')}, and one here has ${counted(fullest, 'item')}.`;
    throw new TwoforkError('too-large', message, 'Divide that folder.');
  }
  const contents = contentsOf(rows);
  const asked = diskSize === undefined ? undefined : parseDiskSize(diskSize) - headLength;
  if (asked !== undefined && asked > LARGEST_VOLUME) {
    const message = `Twofork writes HFS volumes of up to ${diskSizeInWords(LARGEST_VOLUME)}.`;
    throw new TwoforkError('unsupported', message, 'Choose a smaller size (--disk-size).');
  }
  const geometry =
    asked === undefined ? roomyGeometry(contents) : asked >= SMALLEST_VOLUME && geometryFor(asked, contents);
  if (geometry) return geometry;

  const needed = lengthNeeded(contents, headLength);
  if (needed === undefined) {
    const forks = contents.forkLengths.filter(Boolean).length;
    const message = `No HFS volume of up to ${diskSizeInWords(LARGEST_VOLUME)} holds these ${counted(forks, 'fork')}.`;
    throw new TwoforkError('too-large', message, SPLIT);
  }
  const size = diskSizeInWords(needed + headLength);
  const message = `It does not fit a disk of ${diskSize}: it needs ${size}.`;
  throw new TwoforkError('too-large', message, `Use --disk-size ${size}, or leave the size out.`);
}
