// What a tar records of a member besides its name, data, mode and time: it comes out, or is a listed loss.
import { lossOfRecorded, SET_ID } from '../recorded-losses';
import type { ListedMember, Scratch } from '../listing';
import type { Piece } from '../pieces';
import { decodedFrom } from '../scratch';
import type { TarItem } from './items';
import { attributeOf, isRoutineKey, paxNumber, type PaxRecord, paxText } from './pax';

/** Linux's own namespaces mean nothing on another machine. */
const HOST_ATTRIBUTE = /^(security|system|trusted)\./;
const LOCK_FLAG = /^([us](chg|change|immutable))$/;
/** These flags only say how the source's disk stored the file, so they are no loss. */
const STORAGE_FLAG = /^(compress(ed)?|tracked|extent|)$/;

/** bsdtar writes each attribute in both forms. The raw one can be read where it lies. */
function attributesOf(records: PaxRecord[], scratch: Scratch, lost: Set<string>): Map<string, Piece[]> {
  const attributes = new Map<string, Piece[]>();
  const stated = records.flatMap((record) => {
    const attribute = attributeOf(record);
    if (!attribute && !isRoutineKey(record.key))
      lost.add(record.key.includes('.acl.') ? 'its access list' : `the pax record ${record.key}`);
    return attribute ? [{ ...record, ...attribute }] : [];
  });
  for (const { name, isBase64, value, offset } of stated.sort((a, b) => +a.isBase64 - +b.isBase64)) {
    const macName = name.replace(/^user\./, '');
    if (HOST_ATTRIBUTE.test(name)) lost.add(`the attribute ${name}`);
    else if (!isBase64) attributes.set(macName, [{ offset, length: value.length }]);
    else if (!attributes.has(macName))
      attributes.set(
        macName,
        decodedFrom([Buffer.from(value.toString('latin1'), 'base64')], scratch).pieces(),
      );
  }
  return attributes;
}

export function addRecorded(member: ListedMember, item: TarItem, scratch: Scratch): void {
  const { records, hasAccessList, mode = 0 } = item;
  const isSetId = member.kind === 'file' && (mode & SET_ID.bits) !== 0;
  if (records.length === 0 && !hasAccessList && !isSetId) return;
  const lost = new Set<string>();
  if (hasAccessList) lost.add('its access list');
  if (isSetId) lost.add(SET_ID.name);
  const attributes = attributesOf(records, scratch, lost);
  if (attributes.size > 0) member.attributes = attributes;

  const flags = paxText(records, 'SCHILY.fflags')?.split(',') ?? [];
  for (const flag of flags)
    if (!LOCK_FLAG.test(flag) && !STORAGE_FLAG.test(flag)) lost.add(`the flag ${flag}`);
  const locked = flags.some((flag) => LOCK_FLAG.test(flag));
  const created = paxNumber(records, 'LIBARCHIVE.creationtime');
  if (locked || created !== undefined) member.hostInfo = { locked, createdMs: created && 1000 * created };
  if (lost.size > 0) member.notices = lossOfRecorded(lost);
}
