// What to say when unar does not read all of an archive. `title` is that of its form.
import type { ErrorCode } from '../../../../shared/model/errors';
import type { Notice } from '../../../../shared/model/job';
import { counted } from '../../../../shared/model/text';
import type { Answer } from './lsar';

export type Fault = [code: ErrorCode, message: string, advice: string];

export const ANOTHER_WAY =
  'Expand it with StuffIt Expander, on a Mac or in an emulator, and convert the result.';
export const WITH_PASSWORD = 'Unpack it with "unar -p PASSWORD -k hidden", and convert the result.';

const LSAR_ERROR = { cutShort: 2, notSupported: 7, password: 15 };

/** unar has none of StuffIt X's ciphers, so it is no help even with the password. */
export const ENCRYPTED_STUFFIT_X: Fault = [
  'unsupported',
  'It is encrypted, and needs a password.',
  ANOTHER_WAY,
];

export const NO_LIST: Fault = [
  'unsupported',
  'lsar failed on it, and gave no list of its members.',
  ANOTHER_WAY,
];

/** Undefined when the list is whole. `items` is how many a StuffIt X archive says that it has. */
export function listingFault(
  { lsarError, lsarContents }: Answer,
  title: string,
  items = 0,
): Fault | undefined {
  const archive = `this ${title} archive`;
  if (lsarError === LSAR_ERROR.cutShort) return ['damaged', 'The archive is cut short.', 'Get another copy.'];
  if (lsarError === LSAR_ERROR.password)
    return ['unsupported', 'The archive needs a password.', WITH_PASSWORD];
  if (lsarError === LSAR_ERROR.notSupported)
    return ['unsupported', `unar does not read the form that ${archive} has.`, ANOTHER_WAY];
  // unar calls some sound archives corrupt, so its word is not passed on as a fact.
  const cause = 'it is damaged, or in a form that unar does not know';
  if (lsarContents.length === 0)
    return ['unsupported', `unar finds no files in ${archive}: ${cause}.`, ANOTHER_WAY];
  const lacksItems = new Set(lsarContents.map(({ StuffItXID }) => StuffItXID)).size < items;
  return lsarError || lacksItems
    ? ['damaged', `unar cannot list all of ${archive}: ${cause}.`, ANOTHER_WAY]
    : undefined;
}

export function partlyReadNotice(title: string): Notice {
  return { code: 'unread', message: `Some of the files in this ${title} archive were not read.` };
}

export function otherForksNotice(count: number): Notice {
  const forks = `${counted(count, 'fork')} of another kind than data and resources, such as a preview`;
  return {
    code: 'unread',
    message: `The archive also holds ${forks}, which unar does not read. ${ANOTHER_WAY}`,
  };
}

export function uncheckedNotice(count: number): Notice {
  const message = `unar had no checksum to test for ${counted(count, 'fork')} in this archive, so damage there would not show.`;
  return { code: 'note', message };
}
