// What each host's build of Basilisk II finds in a shared folder, modelled on macemu's source.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { platform } from '../../../main/platform/current';
import { appleSingle, finderInfo } from '../../support/apple-bytes';
import { convert, expectSameFiles } from '../../support/cli';
import { listing, plant, scratch, snapshot } from '../../support/scratch';
import { pretendToBe } from './node-calls';
import { attributeAccess, macosOnStandIn } from './systems';

vi.mock('../../../main/platform/current', { spy: true });

const onLinux = test.runIf(process.platform === 'linux');
const macFiles = (...names: string[]) =>
  plant(
    join(scratch(), 'in'),
    Object.fromEntries(
      names.map((name, at) => [`${at}.as`, appleSingle({ 1: 'data', 2: 'fork', 3: name, 9: finderInfo() })]),
    ),
  );

/** The guest lists the folder, and opens each fork by the name that it was given. Bytes are Latin-1 here. */
function guestView(folder: string, toGuest = (name: string) => name, toHost = toGuest) {
  const forkOf = (name: string) => {
    const path = Buffer.from(`${folder}/.rsrc/${toHost(name)}`, 'latin1');
    return fs.existsSync(path) ? `${fs.readFileSync(path)}` : '';
  };
  const names = fs.readdirSync(folder, 'latin1').filter((name) => !name.startsWith('.'));
  return Object.fromEntries(
    names.map((name) => toGuest(name).slice(0, 31)).map((name) => [name, forkOf(name)]),
  );
}

const windowsView = (folder: string) =>
  guestView(
    folder,
    (name) => name.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16))),
    (name) =>
      name.replace(/[\0-\x1f*?"<>|%]/g, (each) => `%${Buffer.from(each).toString('hex').toUpperCase()}`),
  );

onLinux.for([true, false])('on Linux the guest gets its own bytes (carrier: %s)', async (carry) => {
  const [source, out] = [macFiles('Cafe\u0301™', `${'ƒ'.repeat(30)}x`), scratch()];
  plant(source, { Crème: 'plain' });
  const { named } = await convert(source, out, { to: 'basilisk', carry });
  expect(guestView(join(out, 'in'))).toEqual({
    'Caf\x8e\xaa': 'fork',
    [`${'\xc4'.repeat(30)}x`]: 'fork',
    'Cr\x8fme': '',
  });
  expect(named(`${'ƒ'.repeat(30)}x`).notices.filter(({ message }) => message.includes('longer'))).toEqual([]);
  if (carry) await expectSameFiles(source, join(out, 'in'));
  const before = snapshot(out);
  await convert(source, out, { to: 'basilisk', carry });
  await convert(join(out, 'in'), 'replace', { to: 'basilisk', carry });
  expect(Object.keys(snapshot(out))).toEqual(Object.keys(before));
});

onLinux('a guest in another script needs its encoding, and a notice says so', async () => {
  const [source, out] = [plant(join(scratch(), 'in'), { 設定: 'data', '.rsrc/設定': 'fork' }), scratch()];
  const { named } = await convert(source, scratch(), { to: 'basilisk' });
  expect(named('設定').notices).toMatchObject([{ message: expect.stringContaining('--encoding') }]);
  await convert(source, out, { to: 'basilisk', encoding: 'mac-japanese' });
  expect(guestView(join(out, 'in'))).toEqual({ '\x90\xdd\x92\xe8': 'fork' });
  await expectSameFiles(source, join(out, 'in'));
});

onLinux('on Windows the guest finds icons, and names with a percent sign', async () => {
  const [source, out] = [macFiles('Icon\r', '100% "real"?'), scratch()];
  await convert(source, out, { to: 'basilisk', names: 'windows' });
  expect(windowsView(join(out, 'in'))).toEqual({ 'Icon\r': 'fork', '100% "real"?': 'fork' });
  await expectSameFiles(source, join(out, 'in'));

  const own = plant(scratch(), { 'Icon%0D': '', '.rsrc/Icon%0D': 'fork' });
  await convert(own, 'replace', { to: 'basilisk', names: 'windows' });
  expect(windowsView(own)).toEqual({ 'Icon\r': 'fork' });
});

test("on a Mac the guest gets the file's own fork, and Infinite Mac gets folders", async (context) => {
  const source = macFiles('Café');
  const { system, folder } = macosOnStandIn(context);
  vi.mocked(platform).mockReturnValue(system);
  context.onTestFinished(() => vi.mocked(platform).mockReset());
  pretendToBe('darwin');

  await convert(source, join(folder, 'a'), { to: 'basilisk' });
  expect(attributeAccess(system, join(folder, 'a/in/Café')).read()).toMatchObject({
    'com.apple.ResourceFork': Buffer.from('fork'),
    'com.apple.FinderInfo': finderInfo(),
  });
  await convert(source, join(folder, 'b'), { to: 'infinite-mac' });
  expect(listing(join(folder, 'b/in'))).toEqual(expect.arrayContaining(['.finf/Café', '.rsrc/Café']));
});
