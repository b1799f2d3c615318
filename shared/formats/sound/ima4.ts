// Apple's IMA ADPCM: each channel in turn has a packet of 34 bytes, which gives 64 samples.
import { uint16At } from '../../model/bytes';

const PACKET_LENGTH = 34;
export const SAMPLES_IN_PACKET = 64;

/** The IMA's table of step sizes. */
const STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
  107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724,
  796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026,
  4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500,
  20350, 22385, 24623, 27086, 29794, 32767,
];

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** Gives 16-bit little-endian samples, with the channels interleaved. */
export function decodeIma4(packets: Uint8Array, channels: number): Uint8Array {
  const frames = packets.length / PACKET_LENGTH / channels;
  const samples = new DataView(new ArrayBuffer(frames * SAMPLES_IN_PACKET * channels * 2));
  for (let channel = 0; channel < channels; channel++) {
    for (let frame = 0, sample = 0, index = 0; frame < frames; frame++) {
      const start = (frame * channels + channel) * PACKET_LENGTH;
      const header = (uint16At(packets, start) << 16) >> 16;
      // The header has only the top nine bits of the sample, so the running one is kept while the two agree.
      if ((header & 0x7f) !== index || Math.abs((header & ~0x7f) - sample) > 0x7f) sample = header & ~0x7f;
      index = Math.min(header & 0x7f, STEPS.length - 1);
      for (let at = 0; at < SAMPLES_IN_PACKET; at++) {
        const code = (packets[start + 2 + (at >> 1)] as number) >> (at & 1 ? 4 : 0);
        const step = STEPS[index] as number;
        const change =
          (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
        sample = clamp(code & 8 ? sample - change : sample + change, -0x8000, 0x7fff);
        index = clamp(index + (code & 4 ? 2 + 2 * (code & 3) : -1), 0, STEPS.length - 1);
        samples.setInt16(((frame * SAMPLES_IN_PACKET + at) * channels + channel) * 2, sample, true);
      }
    }
  }
  return new Uint8Array(samples.buffer);
}
