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
import { recogniseContainer } from '../../../main/stores/containers';
import { differences } from '../../../main/stores/compare';
import type { ContainerId, Member } from '../../../main/stores/containers/container';
import { crc16 } from '../../../shared/formats/macbinary/crc16';
import { totalLength } from '../../../shared/model/bytes';
import type { MacFile } from '../../../shared/model/mac-file';
import {
  bytesOf,
  damageOf,
  forksOf,
  mail,
  mailPart,
  multipart,
  packZip,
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

export const CONTAINER_TARGETS = [macBinary, binHex, mime, zip];
