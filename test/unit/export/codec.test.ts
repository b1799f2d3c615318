import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { usableCopies } from '../../../main/library/codec';
import { colourIcon } from '../../support/media-bytes';
import { resourceFork } from '../../support/resource-bytes';

const FORK = resourceFork([{ type: 'cicn', id: 1, name: 'Dot', data: colourIcon() }]);

test("a program has no copy, and its resources' go in a folder", () => {
  const program = { name: 'Game', type: 'APPL', resourceFork: FORK };
  expect(usableCopies(program)).toEqual({ copies: [], failures: [], noCopy: 'program' });
  expect(usableCopies(program, { resources: true }).copies).toMatchObject([
    { kind: 'picture', name: 'cicn 1 Dot.png', folder: 'Game resources' },
  ]);
});

test('a suitcase with a broken map fails, and is not said to hold nothing of use', () => {
  expect(usableCopies({ type: 'FFIL', resourceFork: FORK.subarray(0, 300) })).toMatchObject({
    failures: [{ code: 'damaged' }],
    noCopy: undefined,
  });
});

test('the built codec reads XML on Node, and prints nothing of a broken list', () => {
  const codec = pathToFileURL(join(import.meta.dirname, '../../../dist/library/codec.js'));
  const script = `import('${codec}').then(({ usableCopies }) => {
    for (const end of ['string', 'broken']) {
      const dataFork = Buffer.from('<plist><dict><key>URL</key><string>a:b</' + end + '></dict></plist>');
      const { copies, failures } = usableCopies({ name: 'Site.webloc', dataFork });
      console.log(copies[0]?.name ?? failures[0].code);
    }
  })`;
  expect(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' })).toMatchObject({
    stdout: 'Site.url\ndamaged\n',
    stderr: '',
  });
});
