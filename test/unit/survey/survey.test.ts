import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { surveyPaths } from '../../../main/engine/survey/survey-paths';
import { suggestions, surveySentence } from '../../../shared/survey/advice';
import { addToSurvey, emptySurvey } from '../../../shared/survey/tally';
import { attempt, convert, twofork } from '../../support/cli';
import { plant, scratch, snapshot } from '../../support/scratch';
import { single } from '../../support/trees';
import { ESSENTIAL, FONT_FORK, HOUSEKEEPING, USEFUL } from '../../support/worth';

const READING = { encoding: 'auto' } as const;

async function share() {
  const tree = plant(join(scratch(), 'share'), {
    'Fonts/Font': '',
    'Fonts/._Font': ESSENTIAL,
    'One.as': single('One'),
    'a.jpg': 'photo',
    '._a.jpg': HOUSEKEEPING,
    '._Fonts': HOUSEKEEPING,
    '._gone': HOUSEKEEPING,
    cut: 'data',
    '._cut': USEFUL.subarray(0, 100),
    plain: 'text',
    '._lookalike': 'text',
  });
  execFileSync('mkfifo', [join(tree, 'pipe')]);
  await convert(join(tree, 'Fonts/Font'), tree, { to: 'macbinary' });
  return tree;
}

it('counts files by worth, form and kind, and writes nothing', async () => {
  const tree = await share();
  const before = snapshot(tree);
  process.env.TWOFORK_HOME = scratch();
  const survey = await surveyPaths([tree], READING);
  expect(survey).toMatchObject({
    macFiles: 6,
    plainFiles: 3,
    worth: { essential: 1, useful: 2, housekeeping: 3 },
    forms: { double: 5, single: 1 },
    kinds: { 'PostScript font': 1, 'JPEG image': 1, Folder: 1 },
    headers: { essential: { files: 1 }, useful: { files: 1 }, housekeeping: { files: 3 } },
    orphans: 1,
    damaged: 1,
    failed: 0,
    unread: 1,
    closed: 1,
    largestForks: [
      { source: join(tree, 'Fonts/Font'), resourceBytes: FONT_FORK.length },
      { resourceBytes: 4 },
    ],
  });
  expect(survey.headers.housekeeping.bytes).toBeGreaterThanOrEqual(3 * HOUSEKEEPING.length);
  expect(suggestions(survey).map(({ action }) => action)).toEqual([
    'export',
    'archive',
    'clean',
    'open',
    'salvage',
  ]);
  expect(snapshot(tree)).toEqual(before);
  expect(readdirSync(process.env.TWOFORK_HOME)).toEqual([]);
});

it('looks inside containers on request', async () => {
  expect(await surveyPaths([await share()], { ...READING, open: true })).toMatchObject({
    worth: { essential: 2 },
    forms: { macbinary: 1 },
    unread: 0,
  });
});

it("is the same from a dry run's results, as the window takes it", async () => {
  const tree = await share();
  const fromPlan = emptySurvey();
  for (const item of (await attempt(tree, scratch(), { to: 'single' }, { dryRun: true })).items)
    addToSurvey(fromPlan, item);
  expect(fromPlan).toEqual(await surveyPaths([tree], READING));
});

it.each<[Record<string, string | Uint8Array>, string, string[]]>([
  [{ 'empty/': '' }, 'There are no files here.', []],
  [{ a: '', b: '' }, 'No Mac metadata was found in 2 files.', []],
  [
    { a: '', '._a': ESSENTIAL, b: '' },
    'Beside 1 ordinary file, 1 item has Mac metadata. It would be ruined without it.',
    ['export', 'archive'],
  ],
  [
    { '._a': HOUSEKEEPING },
    '1 item has Mac metadata. It is only what systems note for themselves, and nobody would miss it.',
    ['clean'],
  ],
  [
    { 'a.as': single('a') },
    '1 item has Mac metadata. It has details worth keeping, such as types, icons or tags.',
    ['export'],
  ],
])('says in plain words what %# holds', async (files, sentence, actions) => {
  const survey = await surveyPaths([plant(scratch(), files)], READING);
  expect([surveySentence(survey), suggestions(survey).map(({ action }) => action)]).toEqual([
    sentence,
    actions,
  ]);
});

describe('the command', () => {
  it('prints one screen, one class, or a line for each Mac file', async () => {
    const cwd = join(await share(), '..');
    const screen = twofork(['survey', 'share'], { cwd });
    expect(screen.status).toBe(0);
    expect(screen.stdout).toMatch(
      /1 +Essential.*5 AppleDouble.*1 damaged.*Fonts\/Font.*twofork clean share --dry-run/s,
    );
    expect(screen.stdout.split('\n').length).toBeLessThan(36);
    expect(twofork(['survey', 'share', '--list', 'essential'], { cwd }).stdout).toBe('share/Fonts/Font\n');

    const { items, summary, status } = twofork(['survey', 'share', 'typo', '--json'], { cwd });
    expect(
      items
        .filter(({ type }) => type === 'item')
        .map(({ worth }) => worth)
        .sort()
        .join(' '),
    ).toBe('essential housekeeping housekeeping housekeeping useful useful');
    expect([status, summary]).toMatchObject([
      1,
      { worth: { essential: 1, useful: 2, housekeeping: 3 }, failed: 1 },
    ]);
  });

  it('is where inspect points for a large folder', () => {
    const cwd = plant(
      scratch(),
      Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`big/${at}`, ''])),
    );
    expect(twofork(['inspect', 'big'], { cwd }).stdout).toMatch(/twofork survey big\n$/);
  });
});
