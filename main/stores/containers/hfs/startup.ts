// What makes a volume a start-up disk: a blessed System Folder, and boot blocks from its System file.
import { decodeResourceFork } from '../../../../shared/formats/resource-fork/decode';
import { findResource, isDecodable } from '../../../../shared/formats/resource-fork/resource';
import { VOLUME_HEADER_AT } from '../../../../shared/formats/volume/volume';
import { asciiText, type ByteRange, readHead } from '../../../../shared/model/bytes';
import type { MemberOutline } from '../../sink';

const SYSTEM_TYPES = ['ZSYS', 'zsys'];
const BOOT_SIGNATURE = 'LK';

const folderOf = ({ path }: MemberOutline): string => path.slice(0, -1).join(':');

/** Other files of the system have its type too, and in some languages it has another name. */
export function findSystemFile(members: readonly MemberOutline[]): MemberOutline | undefined {
  const withFinder = new Set(members.filter(({ fileType }) => fileType === 'FNDR').map(folderOf));
  const hasFinder = (member: MemberOutline): number => Number(withFinder.has(folderOf(member)));
  const isNamedSo = ({ path }: MemberOutline): number => Number(path.at(-1)?.toLowerCase() === 'system');
  return members
    .filter(({ fileType = '', resourceBytes }) => SYSTEM_TYPES.includes(fileType) && resourceBytes > 0)
    .filter((member) => isNamedSo(member) || hasFinder(member))
    .sort(
      (left, right) =>
        hasFinder(right) - hasFinder(left) ||
        isNamedSo(right) - isNamedSo(left) ||
        left.path.length - right.path.length ||
        right.resourceBytes - left.resourceBytes,
    )[0];
}

export function bootBlocksOf(systemFork: ByteRange): Uint8Array | undefined {
  const boot = findResource(decodeResourceFork(systemFork, (type) => type === 'boot').resources, 'boot', 1);
  const blocks = boot && isDecodable(boot) ? readHead(boot.data, VOLUME_HEADER_AT) : undefined;
  return blocks && asciiText(blocks, 0, 2) === BOOT_SIGNATURE ? Uint8Array.from(blocks) : undefined;
}
