import assert from 'node:assert';
import { isCopy } from '../../../shared/export/converter';
import { fileCopies } from '../../../shared/export/copies';
import { sourceOf } from '../../../shared/export/source';
import * as build from '../../support/font-bytes';
import { latin, resourceFork } from '../../support/resource-bytes';
import { type FuzzTarget, type Outcome, unlessRefused } from '../run';

/** A character map of a few bytes can list every character. */
const LARGEST_ADDITION = 200_000;

async function checkFork(fork: Uint8Array): Promise<Outcome> {
  const listed = fileCopies(sourceOf(build.fontFile(fork, 'FFIL')));
  const made = await unlessRefused(() => listed.filter(isCopy).map((copy) => copy.make()));
  for (const { length } of made ?? []) assert(length > 0 && length <= LARGEST_ADDITION + fork.length * 30);
  return made?.length && made.length === listed.length ? 'whole' : 'rejected';
}

const withMap = (platform: number, encoding: number, subtable: Buffer) =>
  build.oldTrueType('Wedge', 1, { cmap: build.characterMap(platform, encoding, subtable) });
const bitmap = () => build.bitmapFont({ 0x41: ['.#.', '###'], 0x44: ['#########', '#.......#'] });

export const FONT_TARGETS: FuzzTarget[] = [
  {
    name: 'TrueType font',
    quickCases: 600,
    seeds: () => [
      build.oldTrueType(),
      withMap(1, 1, build.format2(0x82a0)),
      withMap(0, 3, build.format4(0x41, 0x42)),
      withMap(1, 0, build.format6({ 0x41: 1 })),
    ],
    check: (data) => checkFork(resourceFork([{ type: 'sfnt', id: 128, data }])),
  },
  {
    name: 'bitmap font and its family',
    quickCases: 1000,
    seeds: () => [
      resourceFork([
        { type: 'FOND', id: 3, name: 'Tiny', data: build.fontFamily(3, [9, 1, 1000]) },
        { type: 'NFNT', id: 1000, data: bitmap() },
      ]),
      resourceFork([{ type: 'FONT', id: 649, data: bitmap() }]),
    ],
    check: checkFork,
  },
  {
    name: 'PostScript font',
    quickCases: 500,
    seeds: () => [
      resourceFork(
        build.postResources(latin('%!\r/FontName /Wedge def'), latin('outlines'), latin('cleartomark')),
      ),
    ],
    check: checkFork,
  },
];
