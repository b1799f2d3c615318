// Perl's Encode has Apple's tables, and judges every code of every encoding.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { decodeClassicName, encodeName, spellsName } from '../../shared/model/encodings';
import type { NameEncoding } from '../../shared/model/options';

const PERL_NAMES = {
  'mac-roman': 'MacRoman',
  'mac-japanese': 'MacJapanese',
  'mac-korean': 'MacKorean',
  'mac-chinese-simplified': 'MacChineseSimp',
  'mac-chinese-traditional': 'MacChineseTrad',
  'mac-cyrillic': 'MacCyrillic',
  'mac-central-european': 'MacCentralEurRoman',
  'mac-greek': 'MacGreek',
  'mac-turkish': 'MacTurkish',
  'mac-icelandic': 'MacIcelandic',
  'mac-croatian': 'MacCroatian',
  'mac-romanian': 'MacRomanian',
  'mac-thai': 'MacThai',
};

const EVERY_CODE = `binmode STDOUT, ':utf8';
  $e = find_encoding(shift);
  sub show { my $t = $e->decode(my $left = $_[0], Encode::FB_QUIET); return if length $left or !length $t;
    print unpack('H*', $_[0]), " $t\\n" }
  for $first (map chr, 0x20 .. 0xff) { show($first) or map show($first . chr), 0x40 .. 0xff }`;

test.each(Object.entries(PERL_NAMES) as [NameEncoding, string][])('%s', (encoding, perlName) => {
  const lines = execFileSync('perl', ['-MEncode', '-e', EVERY_CODE, perlName], { encoding: 'utf8' });
  const codes = [...lines.matchAll(/^(\w+) (.+)$/gm)];
  expect(codes.length).toBeGreaterThan(200);
  const wrong = codes.filter(([, hex, withHints]) => {
    const text = withHints!.replace(/[\uf860-\uf87f]/g, '');
    if (decodeClassicName(Buffer.from(hex!, 'hex'), encoding) !== text) return true;
    if (text !== withHints) return false;
    const encoded = Buffer.from(encodeName(text, encoding) ?? []);
    // Without the hints, several codes stand for one enclosed digit.
    return text.length > 1 ? decodeClassicName(encoded, encoding) !== text : encoded.toString('hex') !== hex;
  });
  expect(wrong.map(([line]) => line)).toEqual([]);
});

test.each([
  ['a lead byte at the end', '90e096be90', '説明\ufffd'],
  ['a lead byte before a space', '90e0902096be', '説\ufffd 明'],
  ['a pair that is not assigned', '90e085fc96be', '説\ufffd明'],
  ['a byte that starts nothing', '90e0f096be', '説\ufffd明'],
])('%s spoils only itself', (_, hex, name) => {
  expect(decodeClassicName(Buffer.from(hex, 'hex'), 'mac-japanese')).toBe(name);
  expect(spellsName(Buffer.from(hex, 'hex'), name)).toBe(true);
});

test('a name with a character that the encoding lacks is not encoded', () => {
  expect(encodeName('説明é', 'mac-japanese')).toBeUndefined();
});
