import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { refusalOf } from '../../../main/watch/feeding';
import { openRuleStore } from '../../../main/watch/rule-store';
import { listing, plant, scratch } from '../../support/scratch';
import { specOf } from '../../support/watching';

describe('rules that feed each other', () => {
  test.for([
    ['/a', '/b', '/b', '/a', true],
    ['/a', '/b', '/b', '/c', true],
    ['/a', '/b/in', '/b', '/c', true],
    ['/a', '/b', '/b/sub', '/c', true],
    ['/a', 'replace', '/a/sub', '/c', true],
    ['/a', 'replace', '/a', 'replace', true],
    ['/a', '/b', '/a', '/b', true],
    ['/a', '/b', '/a', '/c', false],
    ['/a', '/c', '/b', '/c', false],
    ['/a', '/b', '/bb', '/c', false],
    ['/a', '/a/done', '/b', 'replace', false],
  ] as const)('%s → %s with %s → %s: refused is %s', ([from, to, otherFrom, otherTo, isRefused]) => {
    const [one, other] = [specOf(from, to), specOf(otherFrom, otherTo)];
    expect([refusalOf(one, [other]), refusalOf(other, [one])].map(Boolean)).toEqual([isRefused, isRefused]);
  });

  test('are seen through a symbolic link, and the reason names both folders', () => {
    const root = plant(scratch(), { 'real/': '' });
    fs.symlinkSync('real', join(root, 'link'));
    expect(refusalOf(specOf('/a', join(root, 'link/new')), [specOf(join(root, 'real'), '/c')])).toBe(
      `This rule writes to ${root}/link/new and another watches ${root}/real, so its results would be taken up again.`,
    );
  });
});

describe('the rules file', () => {
  const rule = { id: 'one', enabled: true, ...specOf('/in', '/out') };
  const write = (value: unknown) =>
    plant(process.env.TWOFORK_HOME!, { 'watch-rules.json': JSON.stringify({ version: 1, value }) });

  test('takes a rule that was copied and shortened in an editor', () => {
    write([
      rule,
      {
        id: 'one',
        enabled: false,
        folder: '/other/',
        destination: { mode: 'replace' },
        options: { to: 'native' },
      },
    ]);
    const [first, second] = openRuleStore().get();
    expect(first).toEqual(rule);
    expect(second).toEqual({
      ...specOf('/other', 'replace', { to: 'native' }),
      enabled: false,
      id: expect.not.stringMatching(/^one$/),
    });
  });

  test.for([
    [{ ...rule, exlude: ['Private/'] }, 'exlude'],
    [{ ...rule, options: { to: 'single', onconflict: 'skip' } }, 'onconflict'],
    [{ ...rule, options: { to: 'singel' } }, 'singel'],
    [{ ...rule, action: 'clean' }, 'replace'],
    [{ ...rule, folder: '~/in' }, 'absolute path'],
  ] as const)('with a mistake is kept, and the mistake is named (%#)', ([mistaken, named]) => {
    const home = write([mistaken]);
    const text = fs.readFileSync(join(home, 'watch-rules.json'), 'utf8');
    const store = openRuleStore();
    store.set([rule]);
    expect(store.problem).toContain(named);
    const kept = listing(home).find((name) => name.includes('damaged'))!;
    expect(fs.readFileSync(join(home, kept), 'utf8')).toBe(text);
  });
});
