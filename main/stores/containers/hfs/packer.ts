// Arranges an image from its members' names and sizes, and says what kind of disk it will be.
import { catalogRows } from '../../../../shared/formats/hfs/write/catalog';
import { LARGEST_FOR_OLD_SYSTEMS, type NewGeometry } from '../../../../shared/formats/hfs/write/geometry';
import {
  deviceHeadLength,
  type Drivers,
  encodeDeviceHead,
  readDrivers,
} from '../../../../shared/formats/partition-map/write';
import { bareFacts } from '../../../../shared/formats/volume/volume';
import { type ByteRange, readHead, sameBytes } from '../../../../shared/model/bytes';
import { diskSizeInWords } from '../../../../shared/model/disk-size';
import { TwoforkError } from '../../../../shared/model/errors';
import type { Notice } from '../../../../shared/model/job';
import type { ConvertOptions } from '../../../../shared/model/options';
import { withFile } from '../../file-ref';
import type { MemberOutline, Packer } from '../../sink';
import { bytesOfName, checkVolumeName, fitVolumeName } from './names';
import { chooseGeometry } from './size';
import { findSystemFile } from './startup';
import { LONGEST_FORK } from './store';
import { VolumeTree } from './tree';
import { ImageWriter } from './writer';

const DESKTOP_FILES = ['Desktop', 'Desktop DB'];

const note = (message: string): Notice => ({ code: 'note', message });

function driversIn(path: string): Drivers {
  try {
    return withFile({ path }, 'none', ({ content }) => readDrivers(content));
  } catch (error) {
    const known = error instanceof TwoforkError ? error : undefined;
    const cause = known?.message ?? `It cannot be read (${(error as NodeJS.ErrnoException).code}).`;
    throw new TwoforkError(
      known?.code ?? 'not-found',
      `No driver can be taken from "${path}". ${cause}`,
      known?.advice,
    );
  }
}

function describeImage({ length, freeBlocks, blockSize }: NewGeometry, drivers: Drivers | undefined): Notice {
  const room = { bytes: length, freeBytes: freeBlocks * blockSize };
  const full = `The volume of ${diskSizeInWords(length)} is ${Math.round(100 * (1 - room.freeBytes / length))}% full.`;
  const use = drivers
    ? 'It has a partition map and a driver, for BlueSCSI, ZuluSCSI, Basilisk II and SheepShaver.'
    : 'It is a bare volume, for Mini vMac, Basilisk II and SheepShaver. BlueSCSI and ZuluSCSI need a driver (--driver-from).';
  const limit = length > LARGEST_FOR_OLD_SYSTEMS ? ' Systems before 7.5 mount nothing over 2 GB.' : '';
  return { ...note(`${full} ${use}${limit}`), room };
}

/** A folder becomes the volume. A file lies alone on a volume of its own name. */
function pathsOnVolume(
  [top]: readonly MemberOutline[],
  options: ConvertOptions,
): (path: string[]) => string[] {
  if (!top || top.kind === 'folder' || top.path.length > 1) return (path) => path;
  const volume = fitVolumeName(options.volumeName ?? top.path.join(), options);
  return (path) => [volume, ...path];
}

export const packer: Packer = {
  arrange(all, options) {
    if (options.volumeName !== undefined) checkVolumeName(options.volumeName, options);
    const drivers = options.driverFrom === undefined ? undefined : driversIn(options.driverFrom);
    const listedAt = pathsOnVolume(all, options);
    // The others fail by themselves.
    const members = all
      .filter(
        ({ kind, dataBytes, resourceBytes }) =>
          kind !== 'link' && Math.max(dataBytes, resourceBytes) <= LONGEST_FORK,
      )
      .map((member) => {
        const path = listedAt(member.path);
        return path === member.path ? member : { ...member, path };
      });
    const rootPath = listedAt(all[0]?.path ?? []).slice(0, 1);

    const tree = new VolumeTree(options);
    const blank = bareFacts('');
    for (const { kind, path, dataBytes, resourceBytes } of members) {
      const facts = { ...blank, name: bytesOfName(path.at(-1) ?? '', options) };
      const forks = {
        dataFork: { length: dataBytes, first: 0 },
        resourceFork: { length: resourceBytes, first: 0 },
      };
      tree.add(path, kind === 'folder' ? { kind, facts, children: [] } : { kind: 'file', facts, ...forks });
    }
    const headLength = drivers ? deviceHeadLength(drivers) : 0;
    const geometry = chooseGeometry(catalogRows(tree.folderAt(rootPath)), options.diskSize, headLength);

    const notices = [describeImage(geometry, drivers)];
    const systemFile = findSystemFile(members)?.path;
    if (systemFile) notices.push(note(`"${systemFile.at(-2)}" is blessed as its System Folder.`));
    if (members.some(({ path }) => path.length === 2 && DESKTOP_FILES.includes(path[1] as string)))
      notices.push(
        note(
          "It has another disk's desktop files. If documents do not open, hold Command and Option as it mounts.",
        ),
      );
    const sizes = new Map(members.map((member) => [member.path.join(':'), member]));
    const image = { options, geometry, drivers, rootPath, systemFile, sizes, listedAt, notices };
    const accepts = (content: ByteRange): boolean =>
      content.length === headLength + geometry.length &&
      (!drivers || sameBytes(readHead(content, headLength), encodeDeviceHead(drivers, geometry.length)));
    return { notices, listedAt, accepts, start: (fd) => new ImageWriter(fd, image) };
  },
};
