// The size of a disk image, as people write it: 800k, 1440k, 40M, 1.5 GB. Disks count in units of 1,024.
import { TwoforkError } from './errors';

const KIB = 1024;
const SECTOR = 512;
const UNITS = ['', 'k', 'm', 'g'];
const SIZE = /^\s*(\d{1,12}(?:\.\d{1,6})?)\s*([kmg]?)(?:i?b)?\s*$/i;
/** The high-density floppy was sold under these figures, and has neither size. */
const FLOPPY_IN_MEGABYTES = [1.4, 1.44];

export function isDiskSize(text: string): boolean {
  return SIZE.test(text);
}

/** In bytes, as whole sectors. */
export function parseDiskSize(text: string): number {
  const [, digits, unit = ''] = SIZE.exec(text.toLowerCase()) ?? [];
  if (digits === undefined)
    throw new TwoforkError('unsupported', `"${text}" is no size.`, 'Write it as 800k, 1440k, 40M or 2G.');
  if (unit === 'm' && FLOPPY_IN_MEGABYTES.includes(Number(digits))) return 1440 * KIB;
  return Math.floor((Number(digits) * KIB ** UNITS.indexOf(unit)) / SECTOR) * SECTOR;
}

/** Rounded up, in a form that `parseDiskSize` takes. */
export function diskSizeInWords(bytes: number): string {
  if (bytes % KIB ** 3 === 0) return `${bytes / KIB ** 3}G`;
  return bytes % KIB ** 2 === 0 ? `${bytes / KIB ** 2}M` : `${Math.ceil(bytes / KIB)}k`;
}
