import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { appleSingle, dates, dotUnderscore, finderInfo, parse } from '../support/apple-bytes';
import { convert } from '../support/cli';
import { plant, scratch } from '../support/scratch';

const lsar = (path: string) => JSON.parse(execFileSync('lsar', ['-j', path], { encoding: 'utf8' }));
const code = (text: string) => Buffer.from(text).readUInt32BE();

describe('The Unarchiver reads', () => {
  const source = () =>
    plant(scratch(), {
      Letter: 'Dear reader',
      '._Letter': dotUnderscore(finderInfo('TEXTttxt', 0x0400), { 'com.example.note': 'hello' }, 'styles'),
      'Dated.as': appleSingle({
        3: 'Dated',
        8: dates('2001-03-24', '2005-04-29'),
        9: finderInfo(),
        0x80000001: 'private',
        1: 'x',
      }),
    });

  it('our AppleSingle: name, codes, flags, dates, attributes and both forks', async () => {
    const [out, extracted] = [scratch(), scratch()];
    await convert(source(), out, { to: 'single' }, { mirror: true });
    const listed = lsar(join(out, 'Letter.as'));
    expect(listed.lsarFormatName).toBe('AppleSingle');
    expect(listed.lsarContents[0]).toMatchObject({
      XADFileName: 'Letter',
      XADFileType: code('TEXT'),
      XADFileCreator: code('ttxt'),
      XADFinderFlags: 0x0400,
    });
    expect(Object.keys(listed.lsarContents[0].XADExtendedAttributes)).toContain('com.example.note');
    expect(lsar(join(out, 'Dated.as')).lsarContents[0]).toMatchObject({
      XADCreationDate: expect.stringContaining('2001-03-24'),
      XADLastModificationDate: expect.stringContaining('2005-04-29'),
    });

    execFileSync('unar', ['-q', '-D', '-k', 'visible', '-o', extracted, join(out, 'Letter.as')]);
    expect(readFileSync(join(extracted, 'Letter'), 'utf8')).toBe('Dear reader');
    expect(parse(readFileSync(join(extracted, 'Letter.rsrc'))).entries[2]!.toString()).toBe('styles');
  });

  it.each([
    ['dot', '._Letter'],
    ['percent', '%Letter'],
  ] as const)('our %s header', async (sidecar, name) => {
    const out = scratch();
    await convert(source(), out, { to: 'double', sidecar }, { mirror: true });
    const fork = lsar(join(out, name)).lsarContents.find((entry: any) => entry.XADIsResourceFork);
    expect(fork).toMatchObject({ XADFileSize: 6, XADFileType: code('TEXT') });
    expect(Object.keys(fork.XADExtendedAttributes)).toContain('com.example.note');
  });
});
