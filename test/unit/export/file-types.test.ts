import { expect, test } from 'vitest';
import { guessCodes, identify } from '../../../shared/formats/file-types/identify';
import { rangeOf } from '../../../shared/model/bytes';
import { latin } from '../../support/resource-bytes';

const BINARY = '\0\x01\x02\x03'.repeat(8);
const OLE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1' + BINARY;
const ZIP = 'PK\x03\x04' + BINARY;

test.each([
  ['Letter', 'WDBN', 'MSWD', BINARY, '.doc'],
  ['Letter', 'WXYZ', 'BOBO', BINARY, '.cwk'],
  ['Letter', '', '', '\xfe\x37\0\x1c' + BINARY, '.doc'],
  ['Budget', 'XLS8', 'XCEL', OLE, '.xls'],
  ['Manual.doc', 'TEXT', 'ttxt', '%PDF-1.2', '.pdf'],
  ['Photo', 'GIFf', 'ogle', '\xff\xd8\xff\xe0' + BINARY, '.jpg'],
  ['README.DOC', 'TEXT', 'dosa', 'Plain words', '.txt'],
  ['Read Me 1.0', '', '', 'Plain words', '.txt'],
  ['Offer', 'TEXT', 'ttxt', 'For free, today', '.txt'],
  ['Logo', 'TEXT', 'ART5', '%!PS-Adobe-3.0 EPSF-3.0', '.eps'],
  ['Report.docx', '', '', ZIP, '.docx'],
  ['Report.odt', '', '', ZIP, undefined],
  ['build.gradle', '', '', 'Plain words', undefined],
  ['Download', 'TEXT', 'MOSS', BINARY, undefined],
])('%s, of type "%s" and creator "%s"', (name, fileType, creator, content, extension) => {
  expect(identify({ name, fileType, creator, data: rangeOf(latin(content)) })?.extensions[0]).toBe(extension);
});

test.each([
  ['Game.sit', BINARY, 'SIT!SIT!'],
  ['Manual', '%PDF-1.2', 'PDF CARO'],
  ['notes.txt', 'Plain words', 'TEXTttxt'],
  ['empty.txt', '', 'TEXTttxt'],
  ['mystery', BINARY, undefined],
])('the codes of %s are guessed', (name, content, codes) => {
  const guess = guessCodes(name, rangeOf(latin(content)));
  expect(guess && guess.fileType + guess.creator).toBe(codes);
});
