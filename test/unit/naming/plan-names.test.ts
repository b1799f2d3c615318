import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { NAME_RULES, SIDECAR_STYLES } from '../../../shared/model/options';
import { encodeRawName } from '../../../shared/model/text';
import { NameFitter } from '../../../shared/naming/fit-name';
import { planNames } from '../../../shared/naming/plan-names';
import { headerPath } from '../../../shared/naming/sidecars';

const file = (name, shape = {}, more = {}) => ({ name, kind: 'file' as const, shape, ...more });
const dot = { header: 'dot' };
const plan = (requests, folder = {}) =>
  planNames(requests, { rules: 'linux', taken: [], existing: [], ...folder });
const names = (requests, folder = {}) => plan(requests, folder).map(({ name }) => name);

describe('collisions', () => {
  test('a name that needs no change has first pick, and the reason for a change is given', () => {
    expect(plan([file('a/b.txt'), file('a:b.txt'), file('c/d')])).toEqual([
      { name: 'a:b 2.txt', changed: 'collision', occupied: [] },
      { name: 'a:b.txt', occupied: [] },
      { name: 'c:d', changed: 'rules', occupied: [] },
    ]);
  });

  test.each([
    ['windows', ['A.TXT', 'a 2.txt']],
    ['macos', ['A.TXT', 'a 2.txt']],
    ['linux', ['A.TXT', 'a.txt']],
    ['prodos', ['A.TXT', 'A.2.TXT']],
    ['msdos', ['A.TXT', 'A~2.TXT']],
    ['iso9660', ['A.TXT', 'A_2.TXT']],
  ])('case under %s', (rules, expected) => {
    expect(names([file('A.TXT'), file('a.txt')], { rules })).toEqual(expected);
  });

  test('on Linux, only plain files may differ in normalisation alone', () => {
    expect(names([file('é'), file('e\u0301')])).toEqual(['é', 'e\u0301']);
    expect(names([file('é', dot), file('e\u0301')])).toEqual(['é 2', 'e\u0301']);
    expect(names([file('é', dot), file('e\u0301', dot)])).toEqual(['é 2', 'e\u0301']);
  });

  test.each([
    ['dot', 'x', '._x', 'x 2'],
    ['percent', 'x', '%x', 'x 2'],
    ['rsrc', 'x', 'x.rsrc', 'x 2'],
    ['prodos', 'x', 'R.x', 'x 2'],
    ['prodos', 'x.rsrc', 'R.x', 'x 2.rsrc'],
    ['rsrc', '%x', 'x.rsrc', '%x 2'],
    ['msdos', 'X.TXT', 'X.ADF', 'X 2.TXT'],
    ['msdos', 'X.TXT', 'x.doc', 'X 2.TXT'],
  ])('the %s header of %s keeps clear of a plain %s', (header, name, lookAlike, expected) => {
    expect(names([file(name, { header }), file(lookAlike)])).toEqual([expected, lookAlike]);
    expect(names([file(name, { header })], { taken: [lookAlike] })).toEqual([expected]);
  });

  test.each([
    ['linux', ['a.b c', 'a.d e'], ['a.b c', 'ad e 2']],
    ['prodos', ['A', 'A.B'], ['A', 'A2.B']],
  ])('under %s, a number changes the stem that NAME.ADF is made from', (rules, given, expected) => {
    expect(
      names(
        given.map((name) => file(name, { header: 'msdos' })),
        { rules },
      ),
    ).toEqual(expected);
  });

  test('header folders are reserved while their style is in use', () => {
    expect(names([file('__MACOSX'), file('a', { header: 'macosx' })])).toEqual(['__MACOSX 2', 'a']);
    expect(names([file('.AppleDouble'), file('a', { header: 'netatalk2' })])).toEqual([
      '.AppleDouble 2',
      'a',
    ]);
    expect(names([file('__MACOSX'), file('a', dot)])).toEqual(['__MACOSX', 'a']);
  });

  test('a renamed file takes its other shape', () => {
    const request = (name) => file(name, {}, { shapeIfRenamed: { suffix: '.as' } });
    expect(names([request('a'), request('a/b')])).toEqual(['a', 'a:b.as']);
  });
});

describe('names in the folder', () => {
  test('an item may have its own names and no other', () => {
    const folder = { taken: ['a', '._a', 'b'] };
    expect(names([file('a', dot, { owns: ['a', '._a'] }), file('b', dot)], folder)).toEqual(['a', 'b 2']);
  });

  test('a numbered file keeps its number in place', () => {
    const requests = [file('a', dot, { owns: ['a'] }), file('a', dot, { owns: ['a 7'] })];
    expect(names(requests, { taken: ['a', 'a 7'] })).toEqual(['a', 'a 7']);
  });

  test('existing files are passed over and listed, best first', () => {
    expect(plan([file('a', dot)], { existing: ['a', '._a 2'] })).toEqual([
      { name: 'a 3', changed: 'collision', occupied: [{ name: 'a' }, { name: 'a 2', changed: 'collision' }] },
    ]);
  });

  test.each([3, 500])('a second run over %i namesakes is led to each first result', (count) => {
    const requests = Array.from({ length: count }, (_, index) => file(`Long document ${index}`));
    for (const strangers of [[], names(requests, { rules: 'msdos' })]) {
      const first = names(requests, { rules: 'msdos', existing: strangers });
      const second = plan(requests, { rules: 'msdos', existing: [...strangers, ...first] });
      second.forEach(({ occupied }, index) =>
        expect(occupied.map(({ name }) => name)).toContain(first[index]),
      );
      expect(new Set(second.map(({ occupied }) => occupied[0].name)).size).toBe(count);
    }
  });
});

test.each([
  ['one stem', 'msdos', 'msdos', (index) => `Long document ${index}`],
  ['one stem and many extensions', 'msdos', 'msdos', (index) => `Long document.${index.toString(36)}`],
  [
    'stems that meet once numbered',
    'msdos',
    'msdos',
    (index) => `abcde${(index >> 1).toString(36)} ${' '.repeat(index & 1)}`,
  ],
  ['one stem', 'prodos', 'prodos', (index) => `A long document ${index}`],
  ['one stem', 'linux', 'dot', (index) => `${'x'.repeat(300)}${index}`],
])('10,000 names with %s take a few tries each under %s', (_, rules, header, nameOf) => {
  const original = NameFitter.prototype.fit;
  let tries = 0;
  const spy = vi.spyOn(NameFitter.prototype, 'fit').mockImplementation(function (
    this: NameFitter,
    ...parameters
  ) {
    if (++tries > 150_000) throw new Error('Planning is not linear');
    return original.apply(this, parameters);
  });
  try {
    const requests = Array.from({ length: 10_000 }, (_, index) => file(nameOf(index), { header }));
    expect(new Set(names(requests, { rules })).size).toBe(10_000);
  } finally {
    spy.mockRestore();
  }
});

const bytes = (name) => encodeRawName(name).length;
const isDevice = (name) => /^(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\.|$)/i.test(name);
const isUnicode = (name) => !/\p{Surrogate}/u.test(name);

/** Written from each system's documentation: characters of the data name, and length of any name. */
const LEGAL = {
  linux: { data: () => true, fits: (name) => bytes(name) <= 255 },
  macos: { data: isUnicode, fits: (name) => name.normalize('NFD').length <= 255 },
  windows: {
    data: (name) => isUnicode(name) && !/[\x00-\x1f<>:"\\|?*]|[. ]$/.test(name) && !isDevice(name),
    fits: (name) => name.length <= 255,
  },
  'unix-8bit': { data: (name) => /^([^%]|%[0-9a-f]{2})+$/.test(name), fits: (name) => bytes(name) <= 255 },
  'unix-ascii': {
    data: (name) => /^([\x01-$&-\x7f]|%[0-9a-f]{2})+$/.test(name),
    fits: (name) => name.length <= 255,
  },
  'unix-alnum': {
    data: (name) => /^(\w|%[0-9a-f]{2})*\.?(\w|%[0-9a-f]{2})*$/.test(name),
    fits: (name) => name.length <= 255,
  },
  prodos: { data: (name) => /^[A-Z][A-Z0-9.]*$/.test(name), fits: (name) => name.length <= 15 },
  msdos: {
    data: (name) =>
      /^[-A-Z0-9_$~!#%&'(){}@^`]{1,8}(\.[-A-Z0-9_$~!#%&'(){}@^`]{1,3})?$/.test(name) && !isDevice(name),
    fits: () => true,
  },
  iso9660: { data: (name) => /^[A-Z0-9_]+(\.[A-Z0-9_]+)?$/.test(name), fits: (name) => name.length <= 31 },
};

const PIECES = [
  ...['a', 'A', 'b', '1', ' 2', '~2', '_2', '.', '..', ' ', '_', '/', ':', '\\', '%', '\0', '\r', '?'],
  ...['é', 'e\u0301', 'É', '\u0301', 'ß', '語', '😀', '\udc8e', '\udcc3', '\udca9', '\ud83d'],
  ...[
    '._',
    'R.',
    '.rsrc',
    '.ADF',
    '.as',
    '.txt',
    'CON',
    'nul',
    '.twofork-',
    'x'.repeat(124),
    'é'.repeat(62),
    ' '.repeat(250),
  ],
];
const anyName = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
const SHAPES = [{ suffix: '.as' }, ...SIDECAR_STYLES.map((header) => ({ header }))];
const anyFolder = fc.constantFrom(...SHAPES).chain((wrapped) =>
  fc.uniqueArray(
    fc.record({
      name: anyName,
      kind: fc.constantFrom('file', 'file', 'folder'),
      shape: fc.constantFrom({}, wrapped),
      shapeIfRenamed: fc.constant(wrapped),
      fileType: fc.constantFrom(undefined, 'TEXT', 'ADF '),
    }),
    { maxLength: 30, size: 'max', selector: ({ name }) => name },
  ),
);

function namesOnDisk(request, { name, changed }) {
  const { header } = changed ? request.shapeIfRenamed : request.shape;
  return header ? [name, headerPath(header, name, request.kind)] : [name];
}

describe.each(NAME_RULES)('any folder under %s', (rules) => {
  const ignoresCase = !/^(linux|unix)/.test(rules);
  const key = (name) => (ignoresCase ? name.normalize('NFC').toLowerCase() : encodeRawName(name).join());

  test('gets legal, unique names, whatever the order', () => {
    const property = fc.property(anyFolder, (requests) => {
      const plans = plan(requests, { rules });
      const all = plans.flatMap((each, index) => namesOnDisk(requests[index], each));
      expect(plans.map(({ name }) => name).filter((name) => !LEGAL[rules].data(name))).toEqual([]);
      expect(
        all.filter((name) => !LEGAL[rules].fits(name) || /^\.{0,2}$|[/\0]|^\.twofork-/.test(name)),
      ).toEqual([]);
      expect(new Set(all.map(key)).size).toBe(all.length);
      expect(plan([...requests].reverse(), { rules }).reverse()).toEqual(plans);
      const unreported = plans.filter(
        ({ name, changed }, index) => !changed && !name.startsWith(requests[index].name),
      );
      expect(unreported).toEqual([]);
    });
    fc.assert(property, { numRuns: 150 });
  });

  test('keeps clear of what an earlier run wrote', () => {
    const property = fc.property(anyFolder, (requests) => {
      const onDisk = (plans) => plans.flatMap((each, index) => namesOnDisk(requests[index], each));
      const existing = onDisk(plan(requests, { rules }));
      const all = [...existing, ...onDisk(plan(requests, { rules, existing }))];
      expect(new Set(all.map(key)).size).toBe(all.length);
    });
    fc.assert(property, { numRuns: 30 });
  });
});
