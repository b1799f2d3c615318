// Real archives and tars, fork by fork against what unar and bsdtar put on disk. disks.test.ts has the real disks.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from '../support/apple-bytes';
import { convert, noticeCodes } from '../support/cli';
import { CORPUS } from '../support/corpus';
import { sha1 } from '../support/disks';
import { listing, scratch } from '../support/scratch';

const WILD = join(CORPUS, '../wild');
const STUFFIT_5 = join(WILD, 'archives/testfile.stuffit651_dlx.mac9.sit');

/** The forks, type, creator and flags of each pair in a folder. */
function pairsIn(folder: string, headerName: (name: string) => string) {
  const names = readdirSync(folder);
  const files = names.filter((name) => !names.some((other) => headerName(other) === name));
  return Object.fromEntries(
    files.map((name) => {
      const { entries } = parse(readFileSync(join(folder, headerName(name))));
      const forks = { data: sha1(readFileSync(join(folder, name))), resource: sha1(entries[2]) };
      return [name, { ...forks, finderInfo: entries[9]!.toString('latin1', 0, 10) }];
    }),
  );
}

async function converted(archive: string) {
  const out = scratch();
  const { items } = await convert(archive, out, { to: 'double', open: true });
  expect(items.flatMap(noticeCodes)).not.toContain('unread');
  const [folder] = readdirSync(out).filter((name) => statSync(join(out, name)).isDirectory());
  return pairsIn(join(out, folder!), (name) => `._${name}`);
}

function unar(archive: string, out = scratch()) {
  execFileSync('unar', ['-quiet', '-no-recursion', '-no-directory', '-forks', 'visible', '-o', out, archive]);
  return out;
}

/** unar writes no header for a file without a resource fork, so lsar gives the Finder info. */
function judged(...archives: string[]) {
  const files = archives.flatMap((archive) => {
    const out = unar(archive);
    const read = (name: string) => (existsSync(join(out, name)) ? readFileSync(join(out, name)) : undefined);
    const { lsarContents } = JSON.parse(execFileSync('lsar', ['-ja', '-nr', archive], { encoding: 'utf8' }));
    return lsarContents.map(({ XADFileName: name, XADFileType, XADFileCreator, XADFinderFlags }: any) => {
      const info = Buffer.alloc(10);
      info.writeUInt32BE(XADFileType);
      info.writeUInt32BE(XADFileCreator, 4);
      info.writeUInt16BE(XADFinderFlags ?? 0, 8);
      const header = read(`${name}.rsrc`);
      const forks = { data: sha1(read(name)), resource: sha1(header && parse(header).entries[2]) };
      return [name, { ...forks, finderInfo: info.toString('latin1') }];
    });
  });
  expect(files.length).toBeGreaterThan(5);
  return Object.fromEntries(files);
}

describe.skipIf(!existsSync(WILD))('real containers', () => {
  test('StuffIt 5 agrees with unar', async () => {
    expect(await converted(STUFFIT_5)).toEqual(judged(STUFFIT_5));
  });

  test('DiskDoubler files in StuffIt agree with unar, run on each', async () => {
    const archive = join(WILD, 'archives/sources.dd377.ad.sit');
    const inner = join(unar(archive), 'sources');
    expect(await converted(archive)).toEqual(judged(...readdirSync(inner).map((name) => join(inner, name))));
  });

  test('StuffIt X, which unar cannot list, agrees with the StuffIt 5 archive of the same files', async () => {
    const same = judged(STUFFIT_5);
    expect(await converted(join(WILD, 'archives/testfile.stuffit7_dlx.mac9.sitx'))).toEqual(same);
    expect(await converted(join(CORPUS, 'files/stuffit/build/testfile.stuffit7_dlx.macx1.sitx.as'))).toEqual(
      same,
    );
  });

  test.each(['cdf-column-mapping-name-mode.tar', 'cdf-table-update-ops.tar'])(
    '%s agrees with bsdtar',
    async (name) => {
      const [tar, root] = [join(WILD, 'tar', name), scratch()];
      const [ours, theirs] = [join(root, 'ours'), join(root, 'theirs')];
      mkdirSync(theirs);
      execFileSync('bsdtar', [
        '-xpf',
        tar,
        '--no-xattrs',
        '--no-mac-metadata',
        '--no-same-owner',
        '-C',
        theirs,
      ]);
      await convert(tar, ours, { to: 'double', open: true });
      const contentsOf = (folder: string) =>
        listing(folder).map((path) => {
          const stats = statSync(join(folder, path));
          const bytes = stats.isFile() ? readFileSync(join(folder, path)) : undefined;
          if (!bytes || !/(^|\/)\._/.test(path))
            return [path, sha1(bytes), stats.mode, Math.floor(stats.mtimeMs / 1000)];
          const { entries, attributes } = parse(bytes);
          return [path, entries[9], sha1(entries[2]), attributes];
        });
      expect(contentsOf(ours)).toEqual(contentsOf(theirs));
      expect(listing(ours).length).toBeGreaterThan(20);
    },
  );
});
