// lsar gives dates as text, after taking the host's offset from UTC off those of the classic formats.
import { encodeHeader } from '../../../../shared/formats/macbinary/header';
import { asciiBytes, rangeOf } from '../../../../shared/model/bytes';
import { toMacTime } from '../../../../shared/model/dates';
import { withCopy, type Workplace } from './copy';
import { lsar } from './lsar';

/** As in `1995-05-06 07:08:10 +0000`. A Mac that is set to a 12-hour clock adds AM or PM. */
const DATE = /^(\d{4}-\d\d-\d\d) (\d\d?)(:\d\d:\d\d)\s*(?:([ap])\.?m\.?)?\s*([+-]\d\d)(\d\d)$/i;
const KNOWN_TIME = Date.UTC(1995, 4, 6, 7, 8, 10);

export function timeOf(text = ''): number | undefined {
  const [, day, hours, rest, half, zoneHours, zoneMinutes] = DATE.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const time = Date.parse(`${day}T${String(hour).padStart(2, '0')}${rest}${zoneHours}:${zoneMinutes}`);
  return Number.isNaN(time) ? undefined : time;
}

/** What to add to lsar's classic dates. On Windows and Debian it ignores TZ, and uses the system's zone. */
export async function measureShift(workplace: Workplace): Promise<number> {
  const modified = toMacTime(KNOWN_TIME);
  const probe = new Uint8Array(256);
  const lengths = { dataLength: 1, resourceLength: 0, commentLength: 0 };
  const finderInfo = asciiBytes('TEXTttxt'.padEnd(32, '\0'));
  probe.set(
    encodeHeader({
      name: asciiBytes('a'),
      finderInfo,
      locked: false,
      created: modified,
      modified,
      ...lengths,
    }),
  );
  const job = { ...workplace, archive: 'probe.bin', workBytes: 0 };
  const answer = await withCopy(rangeOf(probe), job, () => lsar(job.archive, job));
  return KNOWN_TIME - (timeOf(answer?.lsarContents[0]?.XADLastModificationDate) ?? KNOWN_TIME);
}
