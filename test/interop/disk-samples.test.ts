// Images that macOS and other programs made, against the values that other programs read from them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diskImage } from '../../main/stores/containers/disks/kind';
import { decodeAppleFile } from '../../shared/formats/apple-file/decode';
import { rangeOf, readBytes } from '../../shared/model/bytes';
import { convert } from '../support/cli';
import { CORPUS } from '../support/corpus';
import { listDisk } from '../support/disks';
import { hfsPlusDisk, little } from '../support/hfs-plus-image.mjs';
import { scratch } from '../support/scratch';

const SAMPLES = join(CORPUS, '../samples');
const sample = (path: string) => readFileSync(join(SAMPLES, path));
const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

/** By their paths on the volume. */
function filesOn(image: Buffer) {
  const { members, decode } = listDisk(rangeOf(image));
  expect(members.filter(({ error, damage }) => error ?? damage)).toEqual([]);
  const files = members.filter(({ kind }) => kind === 'file');
  return new Map(
    files.map((member) => [member.segments.slice(1).join('/'), { ...decode(member), mode: member.mode }]),
  );
}

describe.skipIf(!existsSync(SAMPLES))('real images', () => {
  test.each([
    ...['zlib', 'bzip2', 'adc', 'lzfse', 'lzma'].map((codec) => `dmg/hfsplus_${codec}.dmg`),
    'dmg/udro-whole-disk.dmg',
    'dmg/classic-hfs-bzip2.dmg',
    'hfsplus/hfs-basic-lzma.dmg',
    'prodos/simple-dir-test.po',
    'prodos/forks.do',
    'prodos/forks.2mg',
  ])('%s agrees with its recorded values', (path) => {
    const manifest = JSON.parse(sample('manifest.json').toString());
    const recorded = manifest.find((each: any) => each.path === path).expect;
    const files = filesOn(sample(path));
    expect(files.size).toBe(recorded.files);
    for (const { name, data_sha256, rsrc_sha256 } of recorded.members) {
      const { dataFork, metadata } = files.get(name)!;
      const fork = metadata.resourceFork.length > 0 ? sha256(readBytes(metadata.resourceFork)) : null;
      expect([sha256(readBytes(dataFork)), fork]).toEqual([data_sha256, rsrc_sha256]);
    }
  });

  test('HFS+ gives the content, modes and attributes that macOS does', () => {
    const files = filesOn(sample('hfsplus/hfs-basic-lzma.dmg'));
    const recorded = Object.entries<any>(JSON.parse(sample('hfsplus/hfs-manifest.json').toString()).files);
    for (const [name, { sha256: hash, mode, xattrs = {} }] of recorded.filter(
      ([, { type }]) => type === 'file',
    )) {
      const file = files.get(name)!;
      const { attributes, resourceFork } = file.metadata;
      if (resourceFork.length > 0) attributes.set('com.apple.ResourceFork', readBytes(resourceFork));
      const hashes = [...attributes].map(([key, value]) => [
        key,
        { sha256: sha256(value), size: value.length },
      ]);
      expect([sha256(readBytes(file.dataFork)), file.mode, Object.fromEntries(hashes)]).toEqual([
        hash,
        Number(mode),
        xattrs,
      ]);
    }
  });

  test.each([
    [4, 'real_zlib_rsrc.rsrc', 'zlib'],
    [12, 'real_lzfse_rsrc.rsrc', 'zlib'],
    [8, 'lzvn.rsrc', 'lzvn'],
    [3, 'real_zlib_inline.payload', 'real_zlib_inline'],
    [11, 'real_lzfse_inline.payload', 'real_zlib_inline'],
  ])('a file that is compressed by method %i expands', (method, name, plainName) => {
    const [stored, plain] = [sample(`decmpfs/${name}`), sample(`decmpfs/${plainName}.expected`)];
    const [inline, fork] = name.endsWith('.rsrc') ? [[], stored] : [[stored], ''];
    const header = Buffer.concat([Buffer.from('fpmc'), little(method), little(plain.length, 8), ...inline]);
    const image = hfsPlusDisk([
      { path: 'File', fork, ownerFlags: 0x20, attributes: { 'com.apple.decmpfs': header } },
    ]);
    expect(sha256(readBytes(filesOn(image).get('File')!.dataFork))).toBe(sha256(plain));
  });

  test('the advice for APFS gives the forks and attributes that macOS has', async () => {
    const [folder, out] = [scratch(), scratch()];
    execFileSync('7zz', ['x', '-sns', join(SAMPLES, 'apfs/basic-lzfse.dmg'), `-o${folder}`]);
    const { named } = await convert(folder, out, { to: 'single' });
    const { files } = JSON.parse(sample('apfs/basic-manifest.json').toString());
    const read = (name: string) => decodeAppleFile(rangeOf(readFileSync(named(name).outputs[0]!)))!.metadata;
    expect(sha256(readBytes(read('rsrc.txt').resourceFork))).toBe(
      files['rsrc.txt'].xattrs['com.apple.ResourceFork'].sha256,
    );
    expect(sha256(read('bigattr.txt').attributes.get('com.example.big')!)).toBe(
      files['bigattr.txt'].xattrs['com.example.big'].sha256,
    );
  });

  test.each([
    ['apfs/basic-lzfse.dmg', 'APFS'],
    ['apfs/container-apfs.dmg', 'APFS'],
    ['dart/random-fast.dart', 'DART'],
    ['dart/random-best.dart', 'DART'],
    ['dmg/encrypted-aes256.dmg', 'encrypted'],
    ['dmg/mbr-fat.dmg', 'no Macintosh volume'],
  ])('%s is named', (path, what) => {
    expect(diskImage.recognise(rangeOf(sample(path)), 'x')).toEqual({
      what: expect.stringContaining(what),
      instead: expect.any(String),
    });
  });
});
