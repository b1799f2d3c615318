// The disks and envelopes that are named but not read: their marks, and what to do about each.
import { asciiBytes, asciiText, hasAnyAt, hasBytesAt, uint16At } from '../../model/bytes';
import { CD_SECTOR, type Envelope, type FileSystem, type ImageFile, pageAt, type Unread } from '../disk/disk';

const CONVERT_ON_MAC = 'On a Mac, run "hdiutil convert IMAGE -format UDZO -o new.dmg", and open that.';
const RESAVE = 'Save it with Disk Copy 6 as a read/write image, and open that.';

export const UNREAD = {
  apfs: {
    what: 'an APFS disk image',
    instead: 'Copy its files out with "7zz x -sns IMAGE -oFOLDER", and convert that folder.',
  },
  encrypted: { what: 'an encrypted DMG disk image', instead: `${CONVERT_ON_MAC} It asks for the password.` },
  sparse: { what: 'a sparse disk image', instead: CONVERT_ON_MAC },
  sparseBundle: { what: 'the description of a sparse bundle disk image', instead: CONVERT_ON_MAC },
  segment: {
    what: 'one segment of a disk image',
    instead: 'Put all its segments in one folder on a Mac, and convert the mounted volume.',
  },
  cutDmg: { what: 'a DMG disk image that has lost its end', instead: 'Get another copy.' },
  kenCode: { what: 'a disk image in KenCode compression', instead: RESAVE },
  otherDiskCopy6: { what: 'an early or third-party form of Disk Copy 6 image', instead: RESAVE },
  lostFork: {
    what: 'a Disk Copy 6 (NDIF) disk image that has lost its resource fork',
    instead: 'The table of its chunks was in that fork. Open the .bin, .hqx or .sit file that it came in.',
  },
  dart: { what: 'a DART disk image', instead: RESAVE },
  moof: {
    what: 'a MOOF disk image',
    instead: 'Run "floptool flopconvert moof dc42 IMAGE new.image", and open that.',
  },
  appleII: {
    what: 'an Apple II disk image that holds raw tracks or no ProDOS volume',
    instead: 'Copy its files out with CiderPress II as AppleSingle, and convert those.',
  },
  highSierra: {
    what: 'a CD image in the High Sierra format',
    instead: 'Mount it on a Mac, and convert the mounted volume.',
  },
  udf: {
    what: 'a UDF disc image',
    instead:
      'Mount it on a Mac, and convert the mounted volume. "7zz x -tudf IMAGE -oFOLDER" copies its files out without their forks.',
  },
  lisa: { what: 'a Lisa disk image', instead: 'Copy its files out with a Lisa emulator or its tools.' },
  foreignDmg: {
    what: 'a DMG of a disk with no Macintosh volume',
    instead: 'Run "7zz x IMAGE -oFOLDER", and again on any partition that it gives, and convert the folder.',
  },
  foreign: {
    what: 'an image of a disk with no Macintosh volume',
    instead: "Open it with its own system's tools.",
  },
} satisfies Record<string, Unread>;

const STARTS: [Unread, Uint8Array[]][] = [
  [UNREAD.encrypted, [asciiBytes('encrcdsa\0\0\0')]],
  [UNREAD.sparse, [asciiBytes('sprs\0\0\0')]],
  [UNREAD.moof, [asciiBytes('MOOF\xff\n\r\n')]],
  [UNREAD.appleII, ['WOZ1\xff\n\r\n', 'WOZ2\xff\n\r\n'].map(asciiBytes)],
];

const DART = {
  /** Fast, best and none. */
  lastMethod: 2,
  kilobytes: [400, 720, 800, 1440],
  /** Forty blocks and their tags. */
  chunkLength: 20_960,
  chunkKilobytes: 20,
  stored: 0xffff,
};

/** DART has no magic number, but the lengths of its chunks add up to the file's. */
function isDart({ content, head, type, creator }: ImageFile): boolean {
  if (creator === 'DART' && type.startsWith('DMd')) return true;
  const method = head[0] as number;
  const kilobytes = uint16At(head, 2);
  if (method > DART.lastMethod || !DART.kilobytes.includes(kilobytes)) return false;
  const count = kilobytes / DART.chunkKilobytes;
  let length = 4 + 2 * Math.max(count, 40);
  for (let index = 0; index < count; index++) {
    const stated = uint16At(head, 4 + 2 * index);
    // The fast method counts in 16-bit words.
    length += stated === DART.stored ? DART.chunkLength : stated * (method === 0 ? 2 : 1);
  }
  // Transfers pad a file.
  return content.length >= length && content.length < length + 1024;
}

export const unreadEnvelopes: Envelope = (file) => {
  const { head, name } = file;
  for (const [form, starts] of STARTS) if (hasAnyAt(head, 0, starts)) return form;
  if (name === 'Info.plist' && asciiText(head).includes('>com.apple.diskimage.sparsebundle<'))
    return UNREAD.sparseBundle;
  return isDart(file) ? UNREAD.dart : undefined;
};

/** The magic number, and the block size of 4,096 that every container has. */
const APFS = { at: 32, magic: asciiBytes('NXSB\0\x10\0\0') };

export const apfs: FileSystem = {
  find: ({ head }) => (hasBytesAt(head, APFS.at, APFS.magic) ? UNREAD.apfs : undefined),
};

/** A disc names its file systems from this sector on. With blocks of 4,096 bytes, every other sector is blank. */
const RECOGNITION = {
  firstSector: 16,
  lastSector: 48,
  marks: /^(CD001|BEA01|BOOT2|CDW02)$/,
  udf: /^NSR0[23]$/,
};

export const udf: FileSystem = {
  sharesDisc: true,
  find({ disk, offset }) {
    for (let sector = RECOGNITION.firstSector, previous = ''; sector < RECOGNITION.lastSector; sector++) {
      const mark = asciiText(pageAt(disk, offset + sector * CD_SECTOR).subarray(1, 6));
      if (RECOGNITION.udf.test(mark)) return UNREAD.udf;
      if (!RECOGNITION.marks.test(mark) && !RECOGNITION.marks.test(previous)) break;
      previous = mark;
    }
    return undefined;
  },
};
