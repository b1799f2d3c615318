import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { previewNames } from '../../../main/engine/plan/name-previews';
import { targetFormats } from '../../../main/stores/formats';
import { nameChanges } from '../../../shared/details/name-changes';
import { nameFactsOf, previewName } from '../../../shared/details/name-table';
import {
  type ConvertOptions,
  DEFAULT_OPTIONS,
  NAME_RULES,
  SIDECAR_STYLES,
} from '../../../shared/model/options';
import { appleSingle, finderInfo } from '../../support/apple-bytes';
import { convert } from '../../support/cli';
import { pathIn, plant, scratch } from '../../support/scratch';

const marked = (original: string, name: string, suffix?: string) =>
  nameChanges(original, name, suffix)
    .runs.map(
      ({ text, change }) =>
        ({ none: text, case: `_${text}_`, replaced: `[${text}]`, added: `+${text}` })[change],
    )
    .join('');

describe('marking a changed name', () => {
  it('tells replaced characters from capitals and from the suffix', () => {
    expect(marked('Q1/Q2 notes', 'Q1:Q2 notes.as', '.as')).toBe('Q1[:]Q2 notes+.as');
    expect(marked('Café 1', 'Caf%8e%201')).toBe('Caf[%8e%20]1');
    expect(marked('Read Me', 'READ.ME')).toBe('R_EAD_[.]M_E_');
    expect(marked('😀?', '😀_')).toBe('😀[_]');
  });

  it('never changes the name that it marks', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary' }), (original, name) => {
        expect(
          nameChanges(original, name)
            .runs.map(({ text }) => text)
            .join(''),
        ).toBe(name);
      }),
    );
  });
});

describe('the table of names', () => {
  it('names the siblings that collide, on the systems where they do', () => {
    const siblings = ['quarterly REPORT 2', 'Quarterly report 1', 'Other'];
    const rivals = (rules: (typeof NAME_RULES)[number]) =>
      previewName({ name: 'Quarterly report 2', kind: 'file' }, siblings, rules, DEFAULT_OPTIONS)
        .collidesWith;
    expect([rivals('linux'), rivals('windows'), rivals('prodos')]).toEqual([
      [],
      siblings.slice(0, 1),
      siblings.slice(0, 2),
    ]);
  });

  it.each(['netatalk', 'samba'])('leaves room for the ._ file of %s, as the plan does', async (to) => {
    const file = { name: 'L'.repeat(255), kind: 'file' as const, from: 'single', resourceBytes: 0 };
    const options = { ...DEFAULT_OPTIONS, to };
    const previews = await previewNames(file, [], options);
    expect(previews.find(({ rules }) => rules === 'linux')!.name).toHaveLength(253);
    expect(previewName(file, [], 'linux', options).name).toHaveLength(253);
  });

  const choices: Partial<ConvertOptions>[] = [
    ...NAME_RULES.map((names) => ({ names })),
    ...SIDECAR_STYLES.map((sidecar) => ({ sidecar, names: 'msdos' as const })),
    ...targetFormats()
      .filter(({ id }) => !['zip', 'hfs'].includes(id))
      .map(({ id }) => ({ to: id, names: 'windows' as const })),
  ];
  it.each(choices)('agrees with the engine for %j', async (choice) => {
    const names = ['Résumé 1/2: draft?', 'résumé 1/2: draft?', '.hidden', 'L'.repeat(255)];
    const root = plant(scratch(), {
      ...Object.fromEntries(
        names.map((name, at) => [`in/${at}.as`, appleSingle({ 3: name, 9: finderInfo() })]),
      ),
      'in/plain.txt': 'text',
      'in/plain?.txt': 'text',
    });
    const options = { ...DEFAULT_OPTIONS, ...choice };
    const out = join(root, 'out');
    const { items } = await convert(join(root, 'in'), out, options, { dryRun: true, mirror: true });
    expect(items).toHaveLength(6);
    for (const item of items) {
      const { outputs } = item;
      const siblings = items.filter((other) => other !== item).map(nameFactsOf);
      const preview = (await previewNames(nameFactsOf(item), siblings, options)).find(
        ({ rules }) => rules === options.names,
      )!;
      expect(preview.name).toBe(basename(outputs[0]!));
      // A server's header is written only for a file that needs one.
      if (preview.header && outputs.length > 1)
        expect(outputs.map((path) => pathIn(out, path))).toContain(preview.header);
    }
  });
});
