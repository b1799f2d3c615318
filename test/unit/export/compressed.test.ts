import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sourceOf } from '../../../shared/export/source';
import { readBytes } from '../../../shared/model/bytes';
import { twofork } from '../../support/cli';
import { copiesOfResources, fileOf, SAMPLES } from '../../support/copies';
import { compressed } from '../../support/media-bytes';
import { latin, resourceFork } from '../../support/resource-bytes';
import { plant, scratch } from '../../support/scratch';

const packedText = (data: Uint8Array, id = 1) => ({ type: 'TEXT', id, flags: 1, data });
const bytes = (text: string) => [...latin(text)];
const HELLO = compressed(1, 10, [0x14, ...bytes('Hello'), 0x20, 0xff]);

test.each([
  ['literals, recalled, and an odd length', compressed(0, 5, [0x11, 1, 2, 0x23, 0x4c, 0xff]), '010201024e'],
  [
    'runs and changes',
    compressed(0, 10, [0xfe, 3, 0xc1, 0x02, 1, 0xfe, 4, 9, 2, 1, 0xfe, 0xff]),
    '010201020009000a0008',
  ],
  [
    'a jump table',
    compressed(0, 22, [0xfe, 0, 1, 2, 4, 16, 0xff]),
    '3f3c0001a9f000043f3c0001a9f0000e3f3c0001a9f0',
  ],
  ['bytes', HELLO, latin('HelloHello').toString('hex')],
  ['tagged words from its own table', compressed(2, 5, [7, 7, 0x80, 0, 1, 2, 3], 3), '0707010203'],
  ['the flag without a signature', latin('Hi'), '4869'],
])('%s', (_, data, hex) => {
  const [resource] = sourceOf(fileOf({ resources: [packedText(data)] })).resources;
  expect(Buffer.from(readBytes(resource!.data)).toString('hex')).toBe(hex);
});

test.each([
  [compressed(3, 4, [0]), "'dcmp' 3"],
  [compressed(1, 2 ** 31, [0xff]), 'the limit is 19,000 expanded bytes'],
  [compressed(1, 2, [0xfe, 2, 0, 0xff, 0x7f, 0, 0, 0, 0xff]), 'more than its stated length'],
])('one that cannot be expanded fails alone: %#', (data, cause) => {
  const resources = [{ ...packedText(data), type: 'STR ' }, packedText(HELLO, 2)];
  expect(copiesOfResources({ resources })).toMatchObject({
    names: ['TEXT 2.txt'],
    failures: [expect.stringContaining(cause)],
  });
});

test("a fork's resources share one limit on their expansion", () => {
  const data = compressed(1, 2 ** 24, Buffer.alloc(17_000, 0xff));
  const { resources } = sourceOf(fileOf({ resources: [1, 2, 3, 4].map((id) => packedText(data, id)) }));
  expect(() => readBytes(resources[3]!.data)).toThrow('expand to more than 64 MB');
});

test('inspect and extract expand the resources of a bare fork', () => {
  const sound = { type: 'snd ', id: -5, data: latin('noise') };
  const path = join(plant(scratch(), { 'Bare.rsrc': resourceFork([packedText(HELLO), sound]) }), 'Bare.rsrc');
  expect(twofork(['inspect', path]).stdout).toMatch(
    /2 types, in the data fork\n.*'TEXT' 1, 26 bytes \(10 bytes expanded\).*\n.*HelloHello/,
  );
  const extract = (resource: string) => twofork(['extract', path, '--resource', resource]);
  expect([extract('TEXT:1').stdout, extract('snd:-5').stdout]).toEqual(['HelloHello', 'noise']);
  expect(extract('TEXT:2')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("It has resource 'TEXT' 1."),
  });
  expect(extract('TEXT').status).toBe(2);
});

test.skipIf(!fs.existsSync(SAMPLES)).each([0, 1, 2])(
  "Apple's own, by dcmp %i, expand as python-rsrcfork has them",
  (dcmp) => {
    const path = `dcmp/dcmp${dcmp}.rsrc`;
    const manifest = JSON.parse(fs.readFileSync(join(SAMPLES, 'manifest.json'), 'utf8'));
    const { members } = manifest.find((file: any) => file.path === path).expect;
    const source = sourceOf(fileOf({ data: fs.readFileSync(join(SAMPLES, path)) }));
    const digestOf = ({ type, id }: any) =>
      createHash('sha256')
        .update(readBytes(source.find(type, id)!.data))
        .digest('hex');
    expect(members.map(digestOf)).toEqual(members.map((member: any) => member.plain_sha256));
    expect(members.length).toBeGreaterThan(4);
  },
);
