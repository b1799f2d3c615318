import assert from 'node:assert';
import {
  lutimesSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { recogniseContainer } from '../../../main/stores/containers';
import { recogniseKind } from '../../../main/stores/containers/closed';
import { differences } from '../../../main/stores/compare';
import type { ContainerId, Member } from '../../../main/stores/containers/container';
import { withoutPaths } from '../../../main/stores/containers/unar/stuffit-x/catalog';
import { outlineOf } from '../../../main/stores/containers/unar/stuffit-x/outline';
import { crc16 } from '../../../shared/formats/macbinary/crc16';
import { readBytes, readHead, totalLength } from '../../../shared/model/bytes';
import type { MacFile } from '../../../shared/model/mac-file';
import { stuffItX, stuffItXRecords } from '../../interop/stuffit-x-bytes';
import { binaryII, nufx, squeezedFile } from '../../support/apple-ii-archives';
import { compactPro, diskDoubler, infoZip, stuffIt, zipIt } from '../../support/archives';
import {
  bytesOf,
  damageOf,
  forksOf,
  listBytes,
  mail,
  mailPart,
  multipart,
  packZip,
  pythonTar,
  pythonZip,
  readMembers,
  textOf,
  unpackIn,
  wrap,
  wrapperOf,
} from '../../support/containers';
import { type FuzzTarget, onDemand, unlessRefused } from '../run';
import { sampleFiles } from './samples';

/** Room for the table and entries of an AppleSingle member. */
const MEMBER_OVERHEAD = 256;

type WholeCheck = (members: Member[], folder: string) => void | Promise<void>;

/** `ratio` is the most that the format can expand its input. */
function unpacking(id: ContainerId, ratio: number, checkWhole: WholeCheck): FuzzTarget['check'] {
  return async (bytes, parent) => {
    for (const name of ['sample', 'sample.bin', 'sample.hqx']) recogniseContainer(onDemand(bytes), name);
    const folder = mkdtempSync(join(parent, 'case-'));
    try {
      const members = await unlessRefused(() => unpackIn(folder, id, bytes));
      const spool = join(folder, readdirSync(folder).sort()[0]!);
      const written = readdirSync(spool).map((name) => ({ length: statSync(join(spool, name)).size }));
      assert(totalLength(written) <= bytes.length * ratio + written.length * MEMBER_OVERHEAD);
      for (const { kind, contentPath, segments, modifiedMs } of members ?? []) {
        assert(kind === 'folder' || dirname(contentPath!) === spool);
        assert(segments.length > 0 && !segments.includes('') && Number.isFinite(modifiedMs));
      }
      if (!members || damageOf(members).length > 0) return 'rejected';
      await checkWhole(members, folder);
      return 'whole';
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
}

async function assertRewraps(id: ContainerId, file: MacFile, folder: string) {
  const members = await unpackIn(folder, id, await wrap(id, file));
  assert.deepEqual(damageOf(members), []);
  const again = readMembers(members);
  assert.deepEqual(
    differences((await wrapperOf(id)).project(file, { carry: true, encoding: 'auto' }), again),
    [],
  );
  assert.deepEqual(forksOf(again), forksOf(file));
}

export async function assertWraps(file: MacFile, parent: string) {
  const folder = mkdtempSync(join(parent, 'wrap-'));
  try {
    for (const id of ['macbinary', 'binhex', 'mime'] as const) await assertRewraps(id, file, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const rewraps =
  (id: ContainerId): WholeCheck =>
  async (members, folder) => {
    for (const member of members) await assertRewraps(id, readMembers([member]), folder);
  };

const wrapped = (id: ContainerId) => Promise.all(sampleFiles().map((file) => wrap(id, file)));

const macBinary: FuzzTarget = {
  name: 'MacBinary',
  quickCases: 300,
  async seeds() {
    const files = await wrapped('macbinary');
    return [...files, Buffer.concat(files.slice(0, 2)), Buffer.from(files[0]!).fill(0, 99, 128)];
  },
  repair(bytes) {
    if (bytes.length >= 128) bytes.writeUInt16BE(crc16(bytes.subarray(0, 124)), 124);
    return bytes;
  },
  check: unpacking('macbinary', 1, rewraps('macbinary')),
};

const binHex: FuzzTarget = {
  name: 'BinHex',
  quickCases: 500,
  async seeds() {
    const files = await wrapped('binhex');
    const inParts = files[0]!
      .toString()
      .replace(/\n(?=[^:])/, '\n--- end of part 1 ---\nSubject: two\n\n---\n');
    return [...files, Buffer.concat(files.slice(0, 2)), bytesOf(`Subject: one\r\n\r\n${inParts}`)];
  },
  check: unpacking('binhex', 96, rewraps('binhex')),
};

const mime: FuzzTarget = {
  name: 'mail',
  quickCases: 200,
  async seeds() {
    const own = await wrapped('mime');
    const unchecked = own.map((bytes) => bytes.toString().replace(/^Content-MD5.*\r\n/gm, ''));
    const mixed = multipart('mixed', 'outer', [
      'Content-Type: text/plain\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\nCaf=E9=\r\n',
      `Content-Type: message/rfc822\r\n\r\n${unchecked[0]}`,
      mailPart(
        'Content-Type: application/mac-binhex40; name="=?utf-8?Q?a=C3=A9?="',
        (await wrapped('binhex'))[0]!,
      ),
    ]);
    const mailbox = unchecked
      .slice(0, 2)
      .map((text) => `From sender Tue May  2 10:00:00 2000\r\n${text}\r\n`);
    return [...own, ...unchecked.map(bytesOf), mail(mixed), bytesOf(mailbox.join(''))];
  },
  check: unpacking('mime', 96, async (members, folder) => {
    const isOneFile =
      members.length === 1 || (members.length === 2 && members[1]!.segments[0]!.startsWith('._'));
    const file = isOneFile ? await unlessRefused(() => readMembers(members)) : undefined;
    if (file) await assertRewraps('mime', file, folder);
  }),
};

const ZIP_CONTENTS = ['plain text '.repeat(40), '\0'.repeat(5000), 'short', ''];

const zip: FuzzTarget = {
  name: 'zip',
  quickCases: 300,
  async seeds(folder) {
    const tree = join(folder, 'tree');
    mkdirSync(join(tree, '__MACOSX/é'), { recursive: true });
    mkdirSync(join(tree, 'é'));
    ['é/a', '__MACOSX/é/._a', 'b', 'c'].forEach((path, index) =>
      writeFileSync(join(tree, path), ZIP_CONTENTS[index]!),
    );
    symlinkSync('short', join(tree, 'link'));
    // The same times on every run, or a failure could not be repeated.
    for (const path of readdirSync(tree, { recursive: true, encoding: 'utf8' }))
      lutimesSync(join(tree, path), 1e9, 1e9);
    lutimesSync(join(tree, 'b'), 3e9, 3e9);
    const wide = pythonZip(`zipfile.ZIP64_LIMIT = 2
z.writestr(ZipInfo('stored'), 'short')
z.writestr(ZipInfo('deflated'), 'plain text ' * 40, ZIP_DEFLATED)`);
    return [await packZip(tree, join(folder, 'seed.zip')), wide];
  },
  check: unpacking('zip', 1032, (members) => {
    // The checksums let no changed content through.
    for (const member of members) assert(member.kind === 'folder' || ZIP_CONTENTS.includes(textOf(member)));
  }),
};

/** Lists in place, and reads the start and the end of all that the listing points to. */
function listing(id: string): FuzzTarget['check'] {
  return async (bytes) => {
    recogniseKind(onDemand(bytes), 'sample', undefined, true);
    const members = await unlessRefused(() => listBytes(id, bytes));
    for (const { kind, segments, content = [], mac, attributes = [], rangeIn } of members ?? []) {
      assert((segments.length > 0 || kind === 'folder') && !segments.includes(''));
      for (const range of [content, mac?.resourceFork ?? [], ...new Map(attributes).values()].map(rangeIn)) {
        readHead(range, 4096);
        readBytes(range, Math.max(0, range.length - 4096));
      }
    }
    return members?.every(({ damage, error }) => damage.length === 0 && !error) ? 'whole' : 'rejected';
  };
}

const tar: FuzzTarget = {
  name: 'tar',
  quickCases: 600,
  seeds() {
    const script = `add('d', type=DIRTYPE); add('d/' + 'n' * 120, b'data'); add('link', type=SYMTYPE, linkname='d/x')
add('a', b'one', pax_headers={'SCHILY.xattr.a': 'raw', 'LIBARCHIVE.xattr.b%3D': 'AAE'}); add('hard', type=LNKTYPE, linkname='a')
add('holes', b'1\\n9\\n2\\n'.ljust(512, b'\\0') + b'xy', pax_headers={'GNU.sparse.major': '1', 'GNU.sparse.realsize': '20'})`;
    const tars = ['PAX', 'GNU'].map((format) => pythonTar(script, { format }));
    return [...tars, gzipSync(tars[0]!)];
  },
  repair(bytes) {
    for (let at = 0; at + 512 <= bytes.length; at += 512) {
      if (bytes.toString('latin1', at + 257, at + 262) !== 'ustar') continue;
      const sum = bytes
        .fill(' ', at + 148, at + 156)
        .subarray(at, at + 512)
        .reduce((total, byte) => total + byte, 0);
      bytes.write(`${sum.toString(8).padStart(6, '0')}\0`, at + 148, 'latin1');
    }
    return bytes;
  },
  check: listing('tar'),
};

const nuFx: FuzzTarget = {
  name: 'NuFX',
  quickCases: 600,
  seeds() {
    const file = {
      name: 'd:a',
      data: ZIP_CONTENTS[0],
      fork: ZIP_CONTENTS[1],
      comment: 'c',
      options: 'TEXTttxt',
    };
    return (['stored', 'squeeze', 'lzw1', 'lzw2', 'zlib'] as const).map((method) =>
      nufx({ ...file, method }, { name: 'disk', disk: 'ab'.repeat(256), method, version: 0 }),
    );
  },
  repair(bytes) {
    for (let at = 0; (at = bytes.indexOf('N\xf5F\xd8', at + 1, 'latin1')) > 0 && at + 60 <= bytes.length;) {
      const nameAt = Math.min(at + bytes.readUInt16LE(at + 6), bytes.length);
      const end = nameAt + bytes.readUInt16LE(nameAt - 2) + 16 * bytes.readUInt32LE(at + 10);
      bytes.writeUInt16LE(crc16(bytes.subarray(at + 6, end)), at + 4);
    }
    return bytes;
  },
  check: listing('nufx'),
};

const binary2: FuzzTarget = {
  name: 'Binary II',
  quickCases: 400,
  seeds: () => [
    binaryII(
      { name: 'D' },
      { name: 'D/A', data: 'data' },
      { name: 'B.QQ', data: squeezedFile('abc\x90ddddd') },
    ),
  ],
  check: listing('binary2'),
};

const macFields: FuzzTarget = {
  name: "a zip's Mac fields",
  quickCases: 400,
  seeds: async () => [zipIt((await wrapped('macbinary'))[0]!), infoZip()],
  check: listing('zip'),
};

const savedText: FuzzTarget = {
  name: 'saved text',
  quickCases: 200,
  async seeds() {
    const text = String((await wrapped('binhex'))[0]).replaceAll(' ', '\u00a0');
    return [
      Buffer.from(`\ufeff${text}`),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      Buffer.from(text, 'utf16le').swap16(),
    ];
  },
  check: listing('binhex'),
};

/** unar does the rest, in a process of its own. */
const archiveStarts: FuzzTarget = {
  name: 'the start of an archive',
  quickCases: 1000,
  seeds() {
    const files = [{ name: 'd', children: [{ name: 'a', data: 'data' }] }];
    return [stuffIt(...files), compactPro(...files), diskDoubler({ data: 'data' })];
  },
  check: (bytes) => (recogniseKind(onDemand(bytes), 'sample') ? 'whole' : 'rejected'),
};

const STUFFIT_X_FILES = [{ name: 'd', children: [{ name: 'a', data: 'data', fork: 'fork' }] }];

const stuffItXElements: FuzzTarget = {
  name: "StuffIt X's elements",
  quickCases: 500,
  seeds: () => [stuffItX(...STUFFIT_X_FILES)],
  check(bytes) {
    const { catalog } = outlineOf(onDemand(bytes), () => {});
    if (catalog)
      assert(
        catalog.start < catalog.blocksAt && catalog.blocksAt < catalog.end && catalog.end <= bytes.length,
      );
    return catalog ? 'whole' : 'rejected';
  },
};

const stuffItXCatalog: FuzzTarget = {
  name: "StuffIt X's catalog",
  quickCases: 500,
  seeds: () => [stuffItXRecords([{ name: 'a' }, { name: 'Longer name' }])],
  async check(bytes) {
    const mended = await unlessRefused(() => withoutPaths(bytes, 2));
    if (mended) assert.deepEqual(withoutPaths(mended, 2), mended);
    return mended ? 'whole' : 'rejected';
  },
};

export const CONTAINER_TARGETS = [
  macBinary,
  binHex,
  mime,
  zip,
  macFields,
  savedText,
  tar,
  nuFx,
  binary2,
  archiveStarts,
  stuffItXElements,
  stuffItXCatalog,
];
