import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openSource } from '../../main/engine/open-source';
import { targetFormats } from '../../main/stores/formats';
import { readBytes } from '../../shared/model/bytes';
import { SIDECAR_STYLES } from '../../shared/model/options';
import { parse } from '../support/apple-bytes';
import { convert, expectSameFiles } from '../support/cli';
import { copyCorpus, hasCorpus, type Sample, samples } from '../support/corpus';
import { attributesOf, listing, scratch } from '../support/scratch';

const TARGETS = targetFormats().map(({ id }) => id);
const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
const EMPTY = sha256(Buffer.alloc(0));
const HOST_BOUND = [0x80444556, 0x80494e4f, 0x8053594e, 0x8053567e];
const macSamples = samples.filter(({ expected }) => expected.format !== 'other');

function expectedOf({ expected, companion, companion_kind }: Sample, root: string) {
  const { resource_fork: fork, data_fork: data, finder_info_hex: info } = expected;
  const hasCompanion = expected.format === 'appledouble' && companion_kind === 'file';
  return {
    data: hasCompanion ? sha256(readFileSync(join(root, companion!))) : (data?.sha256 ?? EMPTY),
    resource: fork && !fork.blank_placeholder ? fork.sha256 : EMPTY,
    finderInfo: /[1-9a-f]/.test(info ?? '') ? info : undefined,
    attributes: Object.fromEntries(expected.xattrs.map((each: any) => [each.name, each.sha256])),
    entries: Object.fromEntries(
      expected.entries
        .filter(({ id }: any) => ![1, 2, 9, ...HOST_BOUND].includes(id))
        .map((each: any) => [each.id, each.sha256]),
    ),
  };
}

/** What a program that knows nothing of Twofork finds in these outputs. */
function seenByOthers(to: string, [main, sidecar]: string[], isFolder: boolean) {
  const wrapper = to === 'single' && !isFolder ? main : sidecar;
  const { entries, attributes } = wrapper
    ? parse(readFileSync(wrapper))
    : { entries: {} as Record<number, Buffer>, attributes: {} };
  const {
    'com.apple.FinderInfo': info = entries[9],
    'com.apple.ResourceFork': fork = entries[2],
    ...rest
  } = { ...attributes, ...attributesOf(main!) };
  delete rest['org.twofork.entries'];
  return {
    data: isFolder ? EMPTY : sha256(to === 'single' ? entries[1]! : readFileSync(main!)),
    resource: sha256(fork ?? Buffer.alloc(0)),
    finderInfo: info?.toString('hex'),
    attributes: Object.fromEntries(Object.entries(rest).map(([name, value]) => [name, sha256(value)])),
  };
}

describe.skipIf(!hasCorpus)('real files from other programs', () => {
  it.each(['single', 'double', 'native'] as const)(
    'every sample through %s matches the manifest',
    async (to) => {
      const root = scratch();
      copyCorpus(root);
      expect(macSamples.length).toBeGreaterThan(50);
      for (const sample of macSamples) {
        const { entries, finderInfo, ...content } = expectedOf(sample, root);
        // Without `all`, a header with no data file and no fork stays a header.
        const { items } = await convert(join(root, sample.path), scratch(), { to, all: true });
        const item = items.find(({ inputs }) => inputs.includes(join(root, sample.path)))!;
        const { finderInfo: seenInfo, ...seen } = seenByOthers(to, item.outputs, item.kind === 'folder');
        expect(seen, sample.path).toEqual(content);
        // macOS keeps some of the second half for itself.
        const shown = to === 'native' && process.platform === 'darwin' ? 32 : undefined;
        if (finderInfo) expect(seenInfo?.slice(0, shown), sample.path).toBe(finderInfo.slice(0, shown));

        const { file, close } = await openSource(item.outputs[0]!, { encoding: 'auto' });
        const carried = Object.fromEntries([...file.entries].map(([id, bytes]) => [id, sha256(bytes)]));
        expect(sha256(readBytes(file.resourceFork)), sample.path).toBe(content.resource);
        close();
        expect(carried, sample.path).toMatchObject(entries);
      }
    },
  );

  it('every AppleSingle sample returns entry for entry from single, double, native, single', async () => {
    const root = scratch();
    copyCorpus(root);
    for (const { path, expected } of macSamples.filter(
      (sample) => sample.expected.format === 'applesingle',
    )) {
      let current = join(root, path);
      for (const to of ['double', 'native', 'single'] as const) {
        current = (
          await convert(current, scratch(), {
            to,
            header: to === 'single' ? (`${expected.version}` as '2') : '2',
          })
        ).items[0]!.outputs[0]!;
      }
      const entries = Object.entries(parse(readFileSync(current)).entries).map(([id, bytes]) => [
        id,
        sha256(bytes),
      ]);
      expect(Object.fromEntries(entries), path).toEqual(
        Object.fromEntries(expected.entries.map((each: any) => [each.id, each.sha256])),
      );
    }
  });

  const lossless = TARGETS.filter((to) => !['macbinary', 'binhex', 'double', 'mime', 'hfs'].includes(to)).map(
    (to) => ({ to }),
  );
  it.each([...lossless, ...SIDECAR_STYLES.map((sidecar) => ({ to: 'double' as const, sidecar }))])(
    'the whole tree converts to %j and compares the same',
    async (options) => {
      const [tree, out] = [copyCorpus(scratch()), scratch()];
      await convert(tree, out, options);
      const [result] = listing(out).filter((name) => /^files(\.zip)?$/i.test(name));
      await expectSameFiles(tree, join(out, result!));
    },
  );

  it('look-alikes stay as they are', async () => {
    const [root, out] = [scratch(), scratch()];
    await convert(copyCorpus(root), out, { to: 'single' });
    for (const { path } of samples.filter(({ expected }) => expected.format === 'other')) {
      expect(
        existsSync(join(out, path)) && readFileSync(join(out, path)).equals(readFileSync(join(root, path))),
        basename(path),
      ).toBe(true);
    }
  });
});
