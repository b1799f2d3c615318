// What real writers of zips, mail and MacBinary record, and where they depart from their formats.
import fs from 'node:fs';
import { join } from 'node:path';
import { constants, deflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readIndex } from '../../../main/stores/containers/zip/read-index';
import { lazyRange } from '../../../shared/model/bytes';
import { fileInfoOf } from '../../../shared/model/file-info';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt, convert } from '../../support/cli';
import {
  listBytes,
  macFile,
  mail,
  mailPart,
  multipart,
  python,
  pythonBytes,
  pythonZip,
  readMacFile,
  wrap,
} from '../../support/containers';
import { plant, scratch } from '../../support/scratch';

const GIB = 2 ** 30;

async function converted(name: string, bytes: Uint8Array, run = convert) {
  const root = plant(scratch(), { [name]: bytes });
  return { ...(await run(join(root, name), join(root, 'out'), { to: 'double' })), out: join(root, 'out') };
}

function little(...fields: [width: number, value: number][]) {
  return Buffer.concat(
    fields.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value % 2 ** 32, 0, Math.min(width, 4));
      return bytes;
    }),
  );
}

/** A zip with no Zip64, as runs of bytes by their offsets. A member without `packed` is stored, and blank. */
function narrowZip(members: { size: number; packed?: Buffer; crc?: number }[]) {
  const runs: [number, Buffer][] = [];
  let offset = 0;
  const index = members.map(({ size, packed, crc = 0 }, at) => {
    const packedSize = packed?.length ?? size;
    const shared = little(
      [2, 20],
      [2, 0],
      [2, packed ? 8 : 0],
      [4, 0],
      [4, crc],
      [4, packedSize],
      [4, size],
      [2, 1],
      [2, 0],
    );
    const name = Buffer.from(`${at}`);
    runs.push([offset, Buffer.concat([little([4, 0x04034b50]), shared, name, packed ?? Buffer.alloc(0)])]);
    const record = Buffer.concat([
      little([4, 0x02014b50], [2, 0x315]),
      shared,
      little([10, 0], [4, offset]),
      name,
    ]);
    offset += 31 + packedSize;
    return record;
  });
  const count = members.length;
  const end = little([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, 47 * count], [4, offset], [2, 0]);
  runs.push([offset, Buffer.concat([...index, end])]);
  return runs;
}

describe('a zip from Finder, without Zip64', () => {
  test.each([[[3 * GIB, 2 * GIB, 5]], [[5, 9 * GIB + 7, 5]], [[5, 4 * GIB]]])(
    'holds members of %j bytes',
    async (sizes) => {
      const runs = narrowZip(sizes.map((size) => ({ size })));
      const content = lazyRange(runs.at(-1)![0] + runs.at(-1)![1].length, (target, position) => {
        target.fill(0);
        for (const [start, bytes] of runs)
          if (start < position + target.length && start + bytes.length > position)
            bytes.copy(target, Math.max(0, start - position), Math.max(0, position - start));
      });
      expect(await readIndex(content, () => {})).toMatchObject(
        sizes.map((size, at) => ({ uncompressedSize: size, relativeOffsetOfLocalHeader: runs[at]![0] })),
      );
    },
  );

  test.runIf(import.meta.env.MODE === 'full')(
    'is small, and holds a member that expands past 4 GiB',
    async () => {
      const size = 257 * 2 ** 24;
      const block = deflateRawSync(Buffer.alloc(2 ** 24), { finishFlush: constants.Z_FULL_FLUSH, level: 1 });
      const packed = Buffer.concat([...Array(257).fill(block), deflateRawSync('')]);
      const crc = Number(
        python('import zlib\nc = 0\nfor _ in range(257): c = zlib.crc32(bytes(1 << 24), c)\nprint(c)'),
      );
      const zip = Buffer.concat(narrowZip([{ size, packed, crc }]).map(([, bytes]) => bytes));
      const root = plant(scratch(), { 'a.zip': zip });
      const { items } = await convert(
        join(root, 'a.zip'),
        join(root, 'out'),
        { to: 'double' },
        { dryRun: true },
      );
      expect(items[0]!.dataBytes).toBe(size);
    },
    120_000,
  );
});

describe('zip', () => {
  test('a name that is spoilt in the index is damage', async () => {
    const zip = pythonZip(`z.writestr('name', 'data')`);
    const { items } = await converted(
      'a.zip',
      zip.fill('N', zip.lastIndexOf('name'), zip.lastIndexOf('name') + 1),
      attempt,
    );
    expect(items[0]!.error?.message).toContain('another name');
  });

  test('a creation date comes out, or is said to be left out, and a read-only file stays so', async () => {
    const zip = (system: number) =>
      pythonZip(`import struct
i = ZipInfo('a'); i.create_system = ${system}; i.external_attr = 1
i.extra = struct.pack('<HHIHH3Q', 10, 32, 0, 1, 24, *[(11644473600 + s) * 10 ** 7 for s in (900000000, 0, 700000000)])
z.writestr(i, 'data')`);
    const { out } = await converted('a.zip', zip(3));
    expect(fileInfoOf(await readMacFile(join(out, 'a'))).dates.created).toBe(700_000_000_000);
    expect((await converted('a.zip', zip(0))).named('a').notices[0]!.message).toContain('creation dates');
    expect((await listBytes('zip', zip(0)))[0]!.mode).toBe(0o444);
  });

  test('set-id bits are a loss, which needs consent in place', async () => {
    const zip = pythonZip(
      `i = ZipInfo('a'); i.create_system = 3; i.external_attr = 0o104755 << 16; z.writestr(i, 'x')`,
    );
    const path = join(plant(scratch(), { 'a.zip': zip }), 'a.zip');
    const refused = {
      error: { code: 'loss-refused' },
      notices: [{ code: 'loss', message: expect.stringContaining('set-id') }],
    };
    for (const to of ['double', 'zip'])
      for (const dryRun of [true, false])
        expect((await attempt(path, 'replace', { to, all: true }, { dryRun })).items).toMatchObject([
          refused,
        ]);
    expect(fs.existsSync(path)).toBe(true);
    await convert(path, 'replace', { to: 'double', allowLoss: true });
    expect(fs.existsSync(path)).toBe(false);
  });

  test('a set-id file is packed and verified', async () => {
    const root = plant(scratch(), { 'd/a': 'x' });
    fs.chmodSync(join(root, 'd/a'), 0o4755);
    await convert(join(root, 'd'), join(root, 'out'), { to: 'zip' });
    expect(fs.readdirSync(join(root, 'out'))).toEqual(['d.zip']);
  });

  test('the top folder keeps its header', async () => {
    const header = pythonBytes(dotUnderscore(finderInfo(), { 'com.apple.x': 'top' }));
    for (const name of ['._.', '__MACOSX/._.']) {
      const { out } = await converted(
        'top.zip',
        pythonZip(`z.writestr('a', 'x'); z.writestr('${name}', ${header})`),
      );
      expect([...(await readMacFile(join(out, 'top'))).attributes.keys()]).toEqual(['com.apple.x']);
    }
  });
});

test('a type, creator, creation date and mode that a mail states beside the data come out', async () => {
  const headers =
    'Content-Type: application/pdf; name="a";\r\n\tx-mac-type=50444620; x-mac-creator="4341524F"; x-unix-mode=0600\r\n' +
    'Content-Disposition: attachment; creation-date="Wed, 12 Feb 1997 16:29:51 +0000"';
  const bytes = mail(multipart('mixed', 'b', [mailPart(headers, 'data')]));
  const { named } = await converted('m.eml', bytes);
  expect(named('a')).toMatchObject({ fileType: 'PDF ', creator: 'CARO' });
  expect(fileInfoOf(await readMacFile(named('a').outputs[0]!)).dates.created).toBe(
    Date.UTC(1997, 1, 12, 16, 29, 51),
  );
  expect((await listBytes('mime', bytes)).at(-1)!.mode).toBe(0o600);
});

describe('MacBinary', () => {
  test('a header with CRC-16/USB is whole', async () => {
    const bytes = await wrap('macbinary', macFile());
    let crc = 0xffff;
    for (const byte of bytes.subarray(0, 124))
      for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc ^ (byte >> bit)) & 1 ? 0xa001 : 0);
    bytes.writeUInt16BE(crc ^ 0xffff, 124);
    expect((await listBytes('macbinary', bytes))[0]!.damage).toEqual([]);
  });

  test('a file in the data fork of a damaged one is not taken for the next', async () => {
    const inner = await wrap('macbinary', macFile({ name: 'inner' }));
    const bytes = (await wrap('macbinary', macFile({ data: inner, fork: '' }))).fill(0, 83, 87);
    expect((await listBytes('macbinary', bytes)).map(({ damage }) => damage.length)).toEqual([1, 1]);
  });
});
