// Sounds and movies that export gives, as ffmpeg and libsndfile judge them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copiesOf, copiesOfResource, copiesOfResources, SAMPLES } from '../support/copies';
import { sound, words } from '../support/media-bytes';
import { pascal } from '../support/resource-bytes';
import { plant, scratch } from '../support/scratch';

function ffmpeg(input: Uint8Array, before: string, after: string) {
  const cwd = plant(scratch(), { input });
  execFileSync('ffmpeg', `-v error ${before} -i input ${after} output`.split(/ +/), { cwd });
  return fs.readFileSync(join(cwd, 'output'));
}
const played = (file: Uint8Array) => ffmpeg(file, '', '-f s32le');
const wave = Buffer.from(Array.from({ length: 1536 }, (_, at) => 128 + 120 * Math.sin(at / 7)));
const exported = (data: Uint8Array) =>
  copiesOf({ name: 'Beep', codes: 'sfil', resources: [{ type: 'snd ', id: 9, data }] });
const layoutOf = (wav: Buffer) => ({ channels: wav.readUInt16LE(22), rate: wav.readUInt32LE(24) });

test.each([
  ['u8', {}],
  ['u8', { format: 2 as const }],
  ['u8', { channels: 2, frames: 768 }],
  ['s16be', { sampleBits: 16, channels: 2, frames: 384 }],
  ['s16le', { sampleBits: 16, compression: 'sowt', frames: 768 }],
  ['s8', { compression: 'twos' }],
  ['mulaw', { compression: 'ulaw', sampleBits: 16 }],
])('%s samples, %o', (format, spec) => {
  const { name, bytes, notes } = exported(sound({ samples: wave, ...spec })).first;
  const channels = 'channels' in spec ? spec.channels : 1;
  expect([name, notes, layoutOf(bytes)]).toEqual(['Beep.wav', [], { channels, rate: 22254 }]);
  expect(played(bytes)).toEqual(ffmpeg(wave, `-f ${format} -ac ${channels}`, '-f s32le'));
});

test('IMA 4 decodes to the samples that ffmpeg gives', () => {
  const aifc = ffmpeg(wave, '-f u8 -ac 2', '-c:a adpcm_ima_qt -f aiff');
  const samples = aifc.subarray(aifc.indexOf('SSND') + 16);
  const { bytes } = exported(
    sound({ samples, channels: 2, frames: samples.length / 68, compression: 'ima4' }),
  ).first;
  expect(played(bytes)).toEqual(played(aifc));
});

test.each([
  ['MAC3', 768],
  ['MAC6', 1536],
])('%s is wrapped as AIFF-C', (compression, frames) => {
  const { name, bytes } = exported(sound({ samples: wave, frames, compression })).first;
  expect([name, bytes.subarray(-wave.length), played(bytes).length / 4]).toEqual([
    'Beep.aifc',
    wave,
    frames * 6,
  ]);
  expect(Math.abs(layoutOf(ffmpeg(bytes, '', '-f wav')).rate - 22254.5)).toBeLessThan(1);
});

test('a wrong offset in the command does no harm', () => {
  const right = sound({ samples: wave });
  expect(exported(Buffer.from(right).fill(14, 19, 20)).first).toEqual(exported(right).first);
});

test('a sound that is cut short says so, and one of notes alone has no copy', () => {
  expect(exported(sound({ samples: wave, frames: 9000 })).first.notes).toEqual([
    '"Beep" ends sooner than its header says.',
  ]);
  expect(copiesOfResource('snd ', words(1, 1, 1, 0, 0, 1, 40, 500, 0, 60))).toMatchObject({
    copies: [],
    failures: [expect.stringContaining('notes for a synthesizer')],
  });
});

test.each(['-pcms8', '-pcm16', '-pcm24'])('Sound Designer II from libsndfile, %s', (encoding) => {
  const cwd = plant(scratch(), { 'a.wav': ffmpeg(wave, '-f u8 -ac 2 -ar 48000', '-f wav') });
  execFileSync('sndfile-convert', [encoding, 'a.wav', 'a.sd2'], { cwd });
  const [data, fork, original] = ['a.sd2', '._a.sd2', 'a.wav'].map((name) =>
    fs.readFileSync(join(cwd, name)),
  );
  const settings = copiesOfResources({ data: fork }).copies.slice(0, 3);
  const resources = settings.map(({ bytes }, index) => ({
    type: 'STR ',
    id: 1000 + index,
    data: pascal(String(bytes).trim()),
  }));
  for (const codes of ['Sd2f', '']) {
    const { name, bytes } = copiesOf({ name: 'Take.sd2', codes, data, resources }).first;
    expect([name, layoutOf(bytes), played(bytes)]).toEqual([
      'Take.wav',
      { channels: 2, rate: 48000 },
      played(original!),
    ]);
  }
});

test('a movie whose index is a resource gets it back', () => {
  const whole = ffmpeg(wave, '-f u8', '-c:a pcm_s16be -f mov');
  const split = whole.lastIndexOf('moov') - 4;
  const data = Buffer.from(whole.subarray(0, split)).fill(0, 0, 8);
  const resources = [{ type: 'moov', id: 128, data: whole.subarray(split) }];
  const { name, bytes } = copiesOf({ codes: 'MooV', data, resources }).first;
  expect([name, played(bytes)]).toEqual(['File.mov', played(whole)]);
  expect(copiesOf({ codes: 'MooV', data: whole, resources }).first.bytes).toEqual(whole);
  expect(copiesOf({ codes: 'MooV', data }).first.notes).toEqual([expect.stringContaining('will not play')]);
});

test.skipIf(!fs.existsSync(SAMPLES))('real sounds have the lengths that resource_dasm found', () => {
  const { copies } = copiesOfResources({ data: fs.readFileSync(join(SAMPLES, 'sound/macperl-sounds.rsrc')) });
  const found = copies.map(({ name, bytes }) => [name, played(bytes).length / 4 / layoutOf(bytes).channels]);
  expect(Object.fromEntries(found)).toEqual({
    'snd 129.wav': 79296,
    'snd 131.wav': 57344,
    'snd 132.wav': 88576,
  });
});
