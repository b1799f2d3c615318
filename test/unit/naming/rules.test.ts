import { describe, expect, test } from 'vitest';
import { planNames } from '../../../shared/naming/plan-names';
import { foldedName, nameKey } from '../../../shared/naming/rules';
import { unescapeServerName } from '../../../shared/naming/server-escapes';
import { dataNamesForHeader, headerPath, rulesFor } from '../../../shared/naming/sidecars';

function named(rules, name, request = {}, folder = {}) {
  const [plan] = planNames([{ name, kind: 'file', shape: {}, ...request }], {
    rules,
    taken: [],
    existing: [],
    ...folder,
  });
  return plan.name;
}

const withHeader = (header) => ({ shape: { header } });
const single = { shape: { suffix: '.as' } };
const folder = { kind: 'folder' };
const x = (count) => 'x'.repeat(count);

const TABLES = {
  linux: [
    ['Q1/Q2 notes', 'Q1:Q2 notes'],
    ['../../x', '..:..:x'],
    ['/abs', ':abs'],
    ['..', '_.'],
    ['.', '_'],
    ['', 'untitled'],
    ['a\0b', 'a_b'],
    ['Icon\r', 'Icon\r'],
    ['e\u0301', 'e\u0301'],
    ['caf\udc8e', 'caf\udc8e'],
    ['.twofork-kept', '_twofork-kept'],
    [x(255), x(255)],
    [x(255), x(253), withHeader('dot')],
    [x(255), x(254), withHeader('percent')],
    [x(255), x(250), withHeader('rsrc')],
    [x(255), x(230), withHeader('netatalk2')],
    [`${x(300)}.txt`, `${x(248)}.txt.as`, single],
    ['é'.repeat(200), 'é'.repeat(127)],
    ['😀'.repeat(100), '😀'.repeat(63)],
  ],
  macos: [
    ['Q1/Q2', 'Q1:Q2'],
    ['a:b', 'a:b'],
    ['caf\udc8e', 'café'],
    ['語'.repeat(255), '語'.repeat(255)],
    ['é'.repeat(200), 'é'.repeat(127)],
  ],
  windows: [
    ['a<b>c:d"e/f\\g|h?i*j', 'a_b_c_d_e_f_g_h_i_j'],
    ['Icon\r', 'Icon_'],
    ['etc.', 'etc_'],
    ['space ', 'space_'],
    ['etc.', 'etc..as', single],
    ['con', 'con_'],
    ['NUL.tar.gz', 'NUL_.tar.gz'],
    ['COM¹', 'COM¹_'],
    ['AUX .txt', 'AUX_ .txt'],
    ['LPT1', 'LPT1_.as', single],
    ['console', 'console'],
    ['..', '._'],
    ['..\\..\\x', '.._.._x'],
    ['語'.repeat(300), '語'.repeat(253), withHeader('dot')],
  ],
  'unix-8bit': [
    ['é-1%.a', 'é-1%25.a'],
    ['a/b\0', 'a%2fb%00'],
    ['..', '%2e.'],
    ['/'.repeat(100), '%2f'.repeat(84), withHeader('percent')],
  ],
  'unix-ascii': [
    ['é-1%.a', '%8e-1%25.a'],
    ['e\u0301', '%8e'],
    ['caf\udc8e', 'caf%8e'],
    ['é語', '%c3%a9%e8%aa%9e'],
  ],
  'unix-alnum': [
    ['é-1%.a', '%8e%2d1%25.a'],
    ['a.tar.gz', 'a%2etar.gz'],
    ['a_b.txt', 'a_b%2etxt.as', single],
  ],
  prodos: [
    ['Read Me', 'READ.ME'],
    ['Résumé', 'RESUME'],
    ['1984 ad', 'A1984.AD'],
    ['A very long document', 'A.VERY.LONG.DOC'],
    ['Documentation notes of the project', 'DOCUMENTATION', withHeader('prodos')],
    ['Documentation.txt', 'DOCUMENTA.TXT', withHeader('prodos')],
    ['Documentations', 'DOCUMENTATIO.AS', single],
  ],
  msdos: [
    ['Read Me', 'README.TXT', { fileType: 'TEXT' }],
    ['Read Me', 'README.TXT', { isText: true }],
    ['main.c', 'MAIN.C', { fileType: 'TEXT' }],
    ['Notes v1.2', 'NOTESV1_.TXT', { fileType: 'TEXT' }],
    ['Holiday photo', 'HOLIDAYP.JPG', { fileType: 'JPEG' }],
    ['photo.jpeg', 'PHOTO.JPG'],
    ['Archive', 'ARCHIVE.SIT', { fileType: 'SIT!' }],
    ['Tool', 'TOOL.DAT', { fileType: 'COMP' }],
    ['Unknown', 'UNKNOWN', { fileType: '????' }],
    ['a.tar.gz', 'A_TAR.GZ'],
    ['.profile', '_PROFILE'],
    ['prn', 'PRN_'],
    ['disk.adf', 'DISK.AD0', withHeader('msdos')],
    ['letter.txt', 'LETTER.AS', single],
    ['System Folder', 'SYSTEMFO', folder],
  ],
  iso9660: [
    ['Read Me', 'READ_ME'],
    ['a.tar.gz', 'A_TAR.GZ'],
    ['Tool.app', 'TOOL_APP', folder],
    ['letter.txt', 'LETTER_TXT.AS', single],
    [x(40), 'X'.repeat(30)],
    [x(40), 'X'.repeat(31), folder],
    [`${x(40)}.txt`, `${'X'.repeat(27)}.TXT`],
  ],
};

describe.each(Object.entries(TABLES))('%s', (rules, rows) => {
  test.each(rows.map(([name, expected, request]) => ({ name, expected, request })))(
    '$name',
    ({ name, expected, request }) => {
      expect(named(rules, name, request)).toBe(expected);
    },
  );
});

test("the volume's own limits hold under any rules", () => {
  expect(named('linux', '..\\..\\a:b', {}, { volume: 'windows' })).toBe('.._.._a_b');
  expect(named('windows', '語'.repeat(200), {}, { volume: 'linux' })).toBe('語'.repeat(85));
});

test.each([
  ['netatalk2', 'Q1/Q2', 'Q1:2fQ2'],
  ['netatalk2', '.hidden.txt', ':2ehidden.txt'],
  ['netatalk', 'Q1:Q2?', 'Q1:Q2?'],
  ['samba', '"*:<>?\\|', '\uf020\uf021\uf022\uf023\uf024\uf025\uf026\uf027'],
  ['samba', 'Icon\r', 'Icon\uf00d'],
  ['samba', 'etc.', 'etc\uf029'],
  ['samba', 'a b ', 'a b\uf028'],
])('%s stores %j as %j and reads it back', (escapes, name, stored) => {
  expect(named('linux', name, {}, { escapes })).toBe(stored);
  expect(unescapeServerName(escapes, stored)).toBe(name);
});

test('only what Netatalk would escape is unescaped', () => {
  expect(unescapeServerName('netatalk2', 'caf:8e 10:30')).toBe('café 10:30');
});

test('keys are equal for names that collide', () => {
  expect(nameKey('macos', 'É')).toBe(nameKey('macos', 'e\u0301'));
  expect(nameKey('windows', 'ΟΔΟΣ')).toBe(nameKey('windows', 'οδος'));
  expect(nameKey('linux', 'é')).toBe(nameKey('linux', 'e\u0301'));
  expect(nameKey('linux', 'a')).not.toBe(nameKey('linux', 'A'));
});

test('folding removes case, normalisation and what HFS+ skips, and keeps accents', () => {
  expect(['É', 'e\u0301', 'οδος', 'a\u200db', 'e'].map(foldedName)).toEqual([
    'E\u0301',
    'E\u0301',
    'ΟΔΟΣ',
    'AB',
    'E',
  ]);
});

test.each([
  ['dot', '._A.TXT', 'A.TXT'],
  ['percent', '%A.TXT', 'A.TXT'],
  ['rsrc', 'A.TXT.rsrc', 'A.TXT'],
  ['prodos', 'R.A.TXT', 'A.TXT'],
  ['msdos', 'A.ADF', 'A'],
])('a %s header is called %s and leads back', (style, header, dataName) => {
  expect(headerPath(style, 'A.TXT', 'file')).toBe(header);
  expect(dataNamesForHeader(header)).toEqual([{ style, dataName }]);
});

test('stacked conventions have every reading, and ordinary names none', () => {
  expect(dataNamesForHeader('._Resource.RSRC')).toEqual([
    { style: 'dot', dataName: 'Resource.RSRC' },
    { style: 'rsrc', dataName: '._Resource' },
  ]);
  expect(['readme', '._', '%', '.rsrc'].flatMap(dataNamesForHeader)).toEqual([]);
});

test('a Netatalk 2 folder holds its own header', () => {
  expect(headerPath('netatalk2', 'a', 'file')).toBe('.AppleDouble/a');
  expect(headerPath('netatalk2', 'a', 'folder')).toBe('a/.AppleDouble/.Parent');
});

test('a sidecar implies its rules unless others are asked for', () => {
  expect(rulesFor('msdos', 'auto', 'linux')).toBe('msdos');
  expect(rulesFor('prodos', 'auto', 'linux')).toBe('prodos');
  expect(rulesFor('dot', 'auto', 'windows')).toBe('windows');
  expect(rulesFor('msdos', 'iso9660', 'linux')).toBe('iso9660');
});
