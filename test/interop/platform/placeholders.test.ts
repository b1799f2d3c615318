// A file whose content is in a cloud is downloaded by the first read, and a folder by its listing.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { surveyPaths } from '../../../main/engine/survey/survey-paths';
import { platform } from '../../../main/platform/current';
import { dotUnderscore, finderInfo } from '../../support/apple-bytes';
import { attempt } from '../../support/cli';
import { plant, scratch } from '../../support/scratch';
import { behaveAsMacos, replaceCall } from './node-calls';
import { macosOnStandIn } from './systems';

vi.mock('../../../main/platform/current', () => ({ platform: vi.fn() }));

const SF_DATALESS = 0x40000000;
const DATALESS = ['cloud.as', 'cloud.zip', '._local', 'paired', 'folder'];

function cloudFolder(context) {
  const { system, folder, calls } = macosOnStandIn(context, { type: 'apfs' });
  vi.mocked(platform).mockReturnValue(system);
  const header = dotUnderscore(finderInfo(), {}, 'fork');
  plant(folder, {
    here: 'data',
    local: 'data',
    '._paired': header,
    '.old.icloud': 'stub',
    'folder/inside': '',
  });
  for (const path of DATALESS.map((name) => join(folder, name))) {
    if (!fs.existsSync(path)) {
      fs.writeFileSync(path, '');
      fs.truncateSync(path, 5000);
    }
    calls.setFlags(path, SF_DATALESS);
  }
  behaveAsMacos();
  const downloaded = new Set<string>();
  const note = (path: string) => DATALESS.some((name) => path === join(folder, name)) && downloaded.add(path);
  for (const name of ['readSync', 'readvSync'])
    replaceCall(
      name,
      (real, fd, ...rest) => (note(fs.readlinkSync(`/proc/self/fd/${fd}`)), real(fd, ...rest)),
    );
  for (const name of ['readdirSync', 'opendirSync', 'readFileSync'])
    replaceCall(name, (real, path, ...rest) => (note(String(path)), real(path, ...rest)));
  return { folder, downloaded };
}

const awayIn = (items) =>
  items
    .filter(({ notices }) => notices.some(({ code }) => code === 'not-on-disk'))
    .map(({ name }) => name)
    .sort();

test.for([
  ['a plan', () => scratch(), { dryRun: true }],
  ['a plan in place', () => 'replace', { dryRun: true }],
] as const)('%s downloads nothing, and lists what is not on this disk', async ([, where, extra], context) => {
  const { folder, downloaded } = cloudFolder(context);
  const { items } = await attempt(folder, where(), { to: 'single', unpack: true }, extra);
  expect([...downloaded]).toEqual([]);
  expect(awayIn(items)).toEqual(
    expect.arrayContaining(['.old.icloud', 'cloud.as', 'cloud.zip', 'folder', 'local', 'paired']),
  );
  expect(awayIn(items)).not.toContain('here');
});

test('so does a survey', async (context) => {
  const { folder, downloaded } = cloudFolder(context);
  const items: unknown[] = [];
  await surveyPaths([folder], { encoding: 'auto', unpack: true }, (found) => items.push(...found));
  expect([...downloaded]).toEqual([]);
  expect(awayIn(items)).toEqual(
    expect.arrayContaining(['cloud.as', 'cloud.zip', 'folder', 'local', 'paired']),
  );
});

test('so does a clean, which has only headers and folders to read', async (context) => {
  const { folder, downloaded } = cloudFolder(context);
  const { items } = await attempt(
    [folder, join(folder, 'folder')],
    'replace',
    { to: 'double' },
    { action: 'clean' },
  );
  expect([...downloaded]).toEqual([]);
  expect(awayIn(items).map((name) => name.replace('._', ''))).toEqual(
    expect.arrayContaining(['folder', 'local']),
  );
});
