// A change of type, creator, flags or label, and what it makes of a file's metadata.
import { guessCodes } from '../formats/file-types/identify';
import { typeByCode } from '../formats/file-types/table';
import { isAllZero, put16, put32, uint16At } from './bytes';
import { TwoforkError } from './errors';
import { fileInfoOf, finderInfoOf } from './file-info';
import { FINDER_FLAGS, fitFinderInfo, fourCharacterCode, LABELS } from './finder-info';
import { EntryId, type MacFile } from './mac-file';
import { finderInfoForProdos, PRODOS_UNLOCKED_ACCESS, type ProdosInfo } from './prodos';
import { parseProdosType, prodosTypeIn } from './prodos-types';
import { encodeMacRoman } from './text';

export type FinderFlag = keyof typeof FINDER_FLAGS;

/** As a person types it. What is left out stays as it is. A folder takes only flags and a label. */
export interface FinderEdit {
  /** Up to four characters, eight hex digits after `0x`, or a ProDOS type such as `S16` or `$B3`. Empty for none. */
  type?: string;
  creator?: string;
  /** A ProDOS file's, such as `$DB07`. */
  auxType?: string;
  flags?: Partial<Record<FinderFlag, boolean>>;
  label?: (typeof LABELS)[number];
  /** Fill in a missing type and creator from content and extension. */
  guess?: boolean;
}

export interface Edited {
  /** All 32 bytes. */
  finderInfo: Uint8Array;
  /** For a file that keeps a ProDOS type in an entry of its own, when the edit gives one. */
  prodos?: ProdosInfo;
}

/** The type, the creator and the flags. No edit reaches further into the Finder info. */
export const EDITED_LENGTH = 10;
const FLAGS_AT = 8;
const LABEL_BITS = 0x000e;
const NO_CODES = ['', '????', '    '];

const refused = (message: string, advice: string): TwoforkError =>
  new TwoforkError('unsupported', message, advice);

function parseCode(text: string): Uint8Array {
  const code = new Uint8Array(4);
  const digits = /^(?:\$|0x)([\da-f]{8})$/i.exec(text)?.[1];
  if (digits !== undefined) put32(code, 0, Number.parseInt(digits, 16));
  if (digits !== undefined || text === '') return code;
  const bytes = encodeMacRoman(text.normalize().padEnd(4));
  if (bytes?.length === 4) return bytes;
  const cause = bytes ? 'is longer than four characters' : 'has a character that Mac OS Roman lacks';
  throw refused(`The code "${text}" ${cause}.`, 'Give one such as TEXT.');
}

function parseAuxType(text: string): number {
  if (/^(\$|0x)?[\da-f]{1,4}$/i.test(text)) return Number.parseInt(text.replace('$', ''), 16);
  throw refused(`The auxiliary type "${text}" is not up to four hex digits.`, 'Give one such as 0xDB07.');
}

/** Apple II tools show the auxiliary type in the creator's place, so it may be given there. */
function parseCodes({ type, creator, auxType }: FinderEdit): {
  mac: { type?: Uint8Array; creator?: Uint8Array };
  prodos?: Partial<ProdosInfo>;
} {
  const aux = auxType ?? (/^(\$|0x)[\da-f]{4}$/i.test(creator ?? '') ? creator : undefined);
  const hasCreator = creator !== undefined && creator !== aux && creator !== 'pdos';
  const fileType =
    type === undefined || (hasCreator && !/^(\$|0x)/.test(type)) ? undefined : parseProdosType(type);
  if (fileType === undefined && aux === undefined) {
    const [ofType, ofCreator] = [type, creator].map((text) =>
      text === undefined ? undefined : parseCode(text),
    );
    return { mac: { type: ofType, creator: ofCreator } };
  }
  if (hasCreator) throw refused('A ProDOS file has no creator.', 'Give its auxiliary type instead.');
  if (type !== undefined && fileType === undefined)
    throw refused(
      `"${type}" is no ProDOS type, so it has no auxiliary type.`,
      'Give one such as S16 or 0xB3.',
    );
  return { mac: {}, prodos: { fileType, auxType: aux === undefined ? undefined : parseAuxType(aux) } };
}

/** Throws for an edit that no file could take. */
export function checkEdit(edit: FinderEdit): void {
  parseCodes(edit);
  const { type, creator, auxType, label, flags = {}, guess } = edit;
  if ((type ?? creator ?? auxType ?? label) === undefined && Object.keys(flags).length === 0 && !guess)
    throw refused(
      'There is nothing to set.',
      'Give a type, a creator, a flag or a label, or ask for a guess.',
    );
}

function fillInCodes(finderInfo: Uint8Array, { name, dataFork }: MacFile): void {
  const [type = '', creator = ''] = [0, 4].map((at) => fourCharacterCode(finderInfo, at));
  const [lacksType, lacksCreator] = [type, creator].map((code) => NO_CODES.includes(code));
  if (!lacksType && !lacksCreator) return;
  const guessed = guessCodes(name, dataFork);
  if (lacksType && guessed) finderInfo.set(parseCode(guessed.fileType), 0);
  // The creator has to suit the type that the file has, whatever its name suggests.
  const opener = lacksType || guessed?.fileType === type ? guessed?.creator : typeByCode(type)?.creator;
  if (lacksCreator && opener) finderInfo.set(parseCode(opener), 4);
}

function editProdosType(
  finderInfo: Uint8Array,
  file: MacFile,
  given: Partial<ProdosInfo>,
): ProdosInfo | undefined {
  const stored = fileInfoOf(file).prodos;
  const current = stored ?? prodosTypeIn(finderInfo);
  const fileType = given.fileType ?? current?.fileType;
  if (fileType === undefined)
    throw refused('It has no ProDOS type to go with an auxiliary type.', 'Give its type too.');
  const auxType = given.auxType ?? current?.auxType ?? 0;
  const prodos = { access: stored?.access ?? PRODOS_UNLOCKED_ACCESS, fileType, auxType };
  finderInfo.set(finderInfoForProdos(prodos, !stored).subarray(0, FLAGS_AT));
  return stored && prodos;
}

export function edited(file: MacFile, edit: FinderEdit): Edited {
  const finderInfo = Uint8Array.from(fitFinderInfo(finderInfoOf(file)));
  let bits = uint16At(finderInfo, FLAGS_AT);
  for (const [name, isOn] of Object.entries(edit.flags ?? {})) {
    const mask = FINDER_FLAGS[name as FinderFlag];
    if (isOn !== undefined) bits = isOn ? bits | mask : bits & ~mask;
  }
  if (edit.label) bits = (bits & ~LABEL_BITS) | (LABELS.indexOf(edit.label) << 1);
  put16(finderInfo, FLAGS_AT, bits);
  if (file.kind === 'folder') return { finderInfo };

  const { mac, prodos } = parseCodes(edit);
  if (prodos) return { prodos: editProdosType(finderInfo, file, prodos), finderInfo };
  if (mac.type && isAllZero(mac.type) && fileInfoOf(file).prodos)
    throw refused('A ProDOS file always has a type.', 'Give NON for none.');
  if (mac.type) finderInfo.set(mac.type, 0);
  if (mac.creator) finderInfo.set(mac.creator, 4);
  if (edit.guess) fillInCodes(finderInfo, file);
  return { finderInfo };
}

/** The file with a missing type and creator filled in. The same object when there is nothing to add. */
export function withGuessedCodes(file: MacFile): MacFile {
  const before = fitFinderInfo(finderInfoOf(file));
  const { finderInfo } = edited(file, { guess: true });
  if (finderInfo.every((byte, at) => byte === before[at])) return file;
  const rest = file.entries.get(EntryId.finderInfo)?.subarray(finderInfo.length) ?? [];
  const entries = new Map(file.entries).set(EntryId.finderInfo, Uint8Array.from([...finderInfo, ...rest]));
  return { ...file, entries, plain: false };
}
