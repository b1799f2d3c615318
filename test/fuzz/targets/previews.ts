import assert from 'node:assert';
import { showCopy } from '../../../shared/details/preview/show-copy';
import { isCopy } from '../../../shared/export/converter';
import { fileCopies } from '../../../shared/export/copies';
import { sourceOf } from '../../../shared/export/source';
import { decodeAiff } from '../../../shared/formats/sound/aiff';
import { fontFile } from '../../support/font-bytes';
import { aiff, charstring, type1Resources } from '../../support/preview-bytes';
import { resourceFork } from '../../support/resource-bytes';
import { type FuzzTarget, onDemand, unlessRefused } from '../run';

export const PREVIEW_TARGETS: FuzzTarget[] = [
  {
    name: 'Type 1 outline',
    quickCases: 500,
    seeds: () => [
      charstring(
        '10 500 hsbw 0 0 rmoveto 4000 10 div hlineto 0 callsubr 1 2 3 4 hvcurveto closepath endchar',
      ),
    ],
    async check(program) {
      const programs = { 0: charstring('-200 700 rlineto return'), 1: program, A: program };
      const [copy] = fileCopies(sourceOf(fontFile(resourceFork(type1Resources(programs)), 'LWFN')));
      assert(copy && isCopy(copy));
      const shown = (await unlessRefused(() => showCopy(copy)))?.shown;
      if (shown?.as !== 'glyphs') return 'rejected';
      for (const { path } of shown.lines.flat(2)) assert.match(path, /^[MLCZ\d e+.-]+$/);
      return 'whole';
    },
  },
  {
    name: 'AIFF',
    quickCases: 500,
    seeds: () => [aiff([0, 1, 2, 3])],
    async check(bytes) {
      const sound = await unlessRefused(() => decodeAiff(onDemand(bytes)));
      assert(!sound || sound.data.length < bytes.length);
      return sound ? 'whole' : 'rejected';
    },
  },
];
