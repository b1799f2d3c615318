import { allocateBytes, int32At, put32 } from './bytes';

/** Unix times in milliseconds. Classic systems recorded no zone, so their times are read as UTC. */
export interface FileDates {
  created?: number;
  modified?: number;
  backedUp?: number;
  accessed?: number;
}

const MAC_EPOCH_SECONDS = -2_082_844_800;
const EPOCH_2000_SECONDS = 946_684_800;
const UNKNOWN = -0x80000000;
/** A Mac's "never", after a converter let it wrap around. */
const WRAPPED_MAC_ZERO = 0x4b6d0c00;

const DATES_LENGTH = 16;

/** Seconds from 1904; zero means never. */
export function fromMacTime(seconds: number): number | undefined {
  return seconds === 0 ? undefined : (seconds + MAC_EPOCH_SECONDS) * 1000;
}

export function toMacTime(time: number | undefined): number {
  const seconds = time === undefined ? 0 : Math.floor(time / 1000) - MAC_EPOCH_SECONDS;
  return seconds > 0 && seconds <= 0xffffffff ? seconds : 0;
}

function dateAt(bytes: Uint8Array, position: number): number | undefined {
  const seconds = position + 4 > bytes.length ? UNKNOWN : int32At(bytes, position);
  return seconds === UNKNOWN ? undefined : (seconds + EPOCH_2000_SECONDS) * 1000;
}

/** Entry 8 of version 2. A short entry gives the dates it has. */
export function decodeDates(bytes: Uint8Array): FileDates {
  const dates: FileDates = {};
  const created = dateAt(bytes, 0);
  const modified = dateAt(bytes, 4);
  const backedUp = dateAt(bytes, 8);
  const accessed = dateAt(bytes, 12);
  if (created !== undefined) dates.created = created;
  if (modified !== undefined) dates.modified = modified;
  if (backedUp !== undefined && int32At(bytes, 8) !== WRAPPED_MAC_ZERO) dates.backedUp = backedUp;
  if (accessed !== undefined) dates.accessed = accessed;
  return dates;
}

function putDate(bytes: Uint8Array, position: number, time: number | undefined): void {
  const seconds = time === undefined ? UNKNOWN : Math.floor(time / 1000) - EPOCH_2000_SECONDS;
  put32(bytes, position, seconds > UNKNOWN && seconds <= 0x7fffffff ? seconds : UNKNOWN);
}

/** A date outside 1931 to 2068 is stored as unknown. */
export function encodeDates({ created, modified, backedUp, accessed }: FileDates): Uint8Array {
  const bytes = allocateBytes(DATES_LENGTH);
  putDate(bytes, 0, created);
  putDate(bytes, 4, modified);
  putDate(bytes, 8, backedUp);
  putDate(bytes, 12, accessed);
  return bytes;
}

export function fromProdosTime(date: number, time: number): number | undefined {
  const year = date >> 9;
  const fullYear = year < 40 ? 2000 + year : 1900 + year;
  return calendarTime(fullYear, (date >> 5) & 0xf, date & 0x1f, (time >> 8) & 0x1f, time & 0x3f, 0);
}

/** The Apple IIgs's eight bytes. Days and months count from 0, and ProDOS 8 wrote the years from 2000 as 0 to 39. */
export function fromIigsTime(bytes: Uint8Array): number | undefined {
  const [second = 0, minute = 0, hour = 0, year = 0, day = 0, month = 0] = bytes;
  if (second + minute + hour + year + day + month === 0) return undefined;
  return calendarTime(year + (year < 40 ? 2000 : 1900), month + 1, day + 1, hour, minute, second);
}

export function fromMsdosTime(date: number, time: number): number | undefined {
  const seconds = (time & 0x1f) * 2;
  return calendarTime(
    1980 + (date >> 9),
    (date >> 5) & 0xf,
    date & 0x1f,
    time >> 11,
    (time >> 5) & 0x3f,
    seconds,
  );
}

/** The date word and the time word; zeros for a date that ProDOS cannot hold. */
export function toProdosTime(time: number | undefined): [number, number] {
  const date = new Date(time ?? NaN);
  const year = date.getUTCFullYear();
  if (!(year >= 1940 && year < 2040)) return [0, 0];
  return [packedDate(year % 100, date), (date.getUTCHours() << 8) | date.getUTCMinutes()];
}

export function toMsdosTime(time: number | undefined): [number, number] {
  const date = new Date(time ?? NaN);
  const year = date.getUTCFullYear() - 1980;
  if (!(year >= 0 && year < 128)) return [0, 0];
  const clock = (date.getUTCHours() << 11) | (date.getUTCMinutes() << 5) | (date.getUTCSeconds() >> 1);
  return [packedDate(year, date), clock];
}

function packedDate(year: number, date: Date): number {
  return (year << 9) | ((date.getUTCMonth() + 1) << 5) | date.getUTCDate();
}

function calendarTime(
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  second: number,
): number | undefined {
  const valid = month >= 1 && month <= 12 && day >= 1 && hour < 24 && minute < 60 && second < 60;
  return valid ? Date.UTC(year, month - 1, day, hour, minute, second) : undefined;
}

/** FAT keeps times to two seconds, so closer times count as the same. */
export function sameTime(left: number, right: number): boolean {
  return Math.abs(left - right) <= 2000;
}
