// The name and date that an AppleSingle file goes by: it stores one of each, and has another on disk.
import { withoutPadding } from '../../../../shared/formats/apple-file/entry-fields';
import { sameName } from '../../../../shared/model/differences';
import { decodeName } from '../../../../shared/model/encodings';
import { fileInfoOf } from '../../../../shared/model/file-info';
import type { Notice } from '../../../../shared/model/job';
import { EntryId, type MacFile, type MacMetadata } from '../../../../shared/model/mac-file';
import { NAME_RULES, type NameEncoding, type ReadingChoices } from '../../../../shared/model/options';
import { NameFitter } from '../../../../shared/naming/fit-name';
import { splitExtension } from '../../../../shared/naming/rule-set';

export const SINGLE_SUFFIX = '.as';

/** The name that a data file has once AppleSingle encloses it. */
export const enclosedName = (dataName: string): string => dataName + SINGLE_SUFFIX;
export const isEnclosedName = (name: string): boolean => name.endsWith(SINGLE_SUFFIX);

const withoutSuffix = (name: string): string => name.replace(/(?<=.)\.as$/is, '');

/** An AppleSingle file names itself, or else goes by its name on disk less `.as`. */
export function nameOfSingle(metadata: MacMetadata, nameOnDisk: string, encoding: NameEncoding): string {
  const stored = metadata.entries.get(EntryId.realName);
  return (stored && decodeName(withoutPadding(stored), encoding)) || withoutSuffix(nameOnDisk);
}

/** Its stored date. The time on disk adds the fraction of a second, when it is the same second. */
export function timeOfSingle(metadata: MacMetadata, timeOnDisk: number): number {
  const stored = fileInfoOf(metadata).dates.modified;
  return stored === undefined || Math.floor(timeOnDisk / 1000) * 1000 === stored ? timeOnDisk : stored;
}

/** Whether some file system's rules, with or without a number, turn the stored name into the one on disk. */
function isRespelling(stored: string, onDisk: string): boolean {
  if ([onDisk, splitExtension(onDisk)[0]].some((name) => sameName(name, stored))) return true;
  const numbers = [1, ...(onDisk.match(/[1-9]\d{0,5}/g) ?? []).map(Number)];
  const shape = { suffix: SINGLE_SUFFIX };
  return NAME_RULES.some((rules) => {
    const fitter = new NameFitter({ rules, taken: [], existing: [] }, false);
    return numbers.some((number) =>
      sameName(fitter.fit({ name: stored, kind: 'file', shape }, shape, number), onDisk),
    );
  });
}

/** Gives an AppleSingle file the name that was asked for, and says so where someone has renamed it. */
export function chooseName(
  file: MacFile,
  onDisk: string,
  nameFrom: ReadingChoices['nameFrom'],
): Notice | undefined {
  const stored = file.name;
  const fromDisk = withoutSuffix(onDisk);
  if (fromDisk === stored) return undefined;
  if (nameFrom === 'disk' && !sameName(fromDisk, stored.replaceAll('/', ':'))) file.name = fromDisk;
  if (isRespelling(stored, onDisk)) return undefined;
  if (nameFrom === 'disk') {
    return {
      code: 'note',
      message: `Uses its name on disk, "${fromDisk}", and not its stored name, "${stored}".`,
    };
  }
  return {
    code: 'note',
    message: `Uses its stored name, "${stored}", and not its name on disk, "${fromDisk}". To keep that one, add --name-from disk.`,
    remedy: { nameFrom: 'disk' },
  };
}
