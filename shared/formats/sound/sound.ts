import type { ByteRange } from '../../model/bytes';

/** QuickTime's codes: unsigned, signed big-endian, signed little-endian, then the compressed ones. */
export const SAMPLE_FORMATS = ['raw ', 'twos', 'sowt', 'ulaw', 'alaw', 'ima4', 'MAC3', 'MAC6'] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

export interface Sound {
  format: SampleFormat;
  /** Of one sample, for the formats that are not compressed. */
  bytesPerSample: number;
  channels: number;
  /** Samples a second. Often fractional. */
  rate: number;
  /** Whole packets only. */
  data: ByteRange;
  /** The header promised more than is there. */
  isCutShort: boolean;
}

const PACKET_LENGTHS: Partial<Record<SampleFormat, number>> = {
  ulaw: 1,
  alaw: 1,
  ima4: 34,
  MAC3: 2,
  MAC6: 1,
};

export const isPacked = (format: SampleFormat): boolean => format in PACKET_LENGTHS;

/** The bytes of one packet of every channel. An uncompressed packet is one sample. */
export function frameLength({
  format,
  bytesPerSample,
  channels,
}: Omit<Sound, 'data' | 'isCutShort'>): number {
  return (PACKET_LENGTHS[format] ?? bytesPerSample) * channels;
}
