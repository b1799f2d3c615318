// Whether a job can make a bag, which is settled before anything is written.
import { rangeOf } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import type { JobRequest } from '../../../shared/model/job';
import { emptyMetadata, EntryId, type MacFile } from '../../../shared/model/mac-file';
import { namesIn } from '../../platform/files';
import { targetOf, titleOf } from '../../stores/formats';
import type { Mismatch } from '../compare/comparer';
import type { Control } from '../control';
import { isOwnFile } from '../own-files';
import { CHECKSUM_LIST, isBag, PAYLOAD, TAGS } from './bag';
import { verifyBagBytes } from './verify-bag';

/** A system puts these at the top of an empty disk or folder. */
const SYSTEM_NAMES = ['.DS_Store', 'lost+found'];

/** Asks the target how it would store a file that has a fork and Finder info. */
async function usesAttributes(options: JobRequest['options']): Promise<boolean> {
  const bytes = new Uint8Array(32).fill(0x41);
  const sample: MacFile = {
    ...emptyMetadata(),
    kind: 'file',
    name: 'a',
    dataFork: rangeOf(bytes),
    resourceFork: rangeOf(bytes),
    entries: new Map([[EntryId.finderInfo, bytes]]),
    modifiedMs: 0,
    plain: false,
  };
  const { files } = await targetOf(options.to).load(options);
  return Boolean(files.lay(sample, sample, options).attributes?.size);
}

/** Returns the bag's folder. */
export async function checkBagOptions({
  destination,
  options,
}: Pick<JobRequest, 'destination' | 'options'>): Promise<string> {
  if (destination.mode !== 'folder')
    throw new TwoforkError('unsupported', 'A bag needs a folder of its own.', 'Name one with --out.');
  if (options.onConflict === 'overwrite')
    throw new TwoforkError(
      'unsupported',
      'What is in a bag is never overwritten.',
      'Leave out --on-conflict overwrite, or make a new bag.',
    );
  if (!(await usesAttributes(options))) return destination.path;
  const message = `The target ${titleOf(options.to)} keeps Mac metadata in extended attributes, which a bag neither checks nor carries.`;
  throw new TwoforkError('unsupported', message, 'Choose --to single or --to double.');
}

/** The folder may be new, empty, a bag of Twofork's, or the payload that an interrupted job left. */
export async function checkBagFolder(bag: string, control: Control): Promise<void> {
  const names = namesIn(bag).filter((name) => !isOwnFile(name) && !SYSTEM_NAMES.includes(name));
  const inTheWay = (cause: string): TwoforkError =>
    new TwoforkError('in-the-way', `"${bag}" ${cause}.`, 'Name a new or empty folder.');
  if (!isBag(bag)) {
    const other = names.find((name) => name !== PAYLOAD);
    if (other !== undefined) throw inTheWay(`is no bag, and holds "${other}"`);
    return;
  }
  const lists = names.filter(
    (name) => CHECKSUM_LIST.test(name) && name !== TAGS.payloadSums && name !== TAGS.tagSums,
  );
  if (!names.includes(TAGS.sources) || lists.length > 0)
    throw inTheWay('is a bag that another program keeps');
  // New checksums would hide any damage that the bag has come to. Its owner may have added to bag-info.txt.
  const onMismatch = ({ first, reasons }: Mismatch): void => {
    if (first !== undefined && first !== TAGS.info)
      throw inTheWay(`is a bag that no longer verifies at "${first}": ${reasons.join('; ')}`);
  };
  await verifyBagBytes(bag, { onMismatch }, control);
}
