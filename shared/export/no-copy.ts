// Why a file has no usable copy, and what suits it instead.
import { hasOwnExtension } from '../formats/file-types/identify';
import { typeByCode, typeByName } from '../formats/file-types/table';
import type { NoCopyReason } from '../model/copy-counts';
import type { Source } from './converter';

const EMULATOR = 'For an emulator, use "twofork convert" with --to hfs or --to basilisk.';
const MAC = 'For a Mac, use "twofork convert --to double".';
const RESOURCES = '--resources gives any pictures, sounds and strings among them.';
const WHERE_TO_LOOK =
  'Look for a ._ file of the same name, a __MACOSX, .AppleDouble or RESOURCE.FRK folder, or the archive or disk that it came from.';

export const NO_COPY_MESSAGES: Record<NoCopyReason, string> = {
  program: `It is a Mac program, which has no usable copy. ${EMULATOR}`,
  system: `It is a part of the Mac OS, which has no usable copy. ${EMULATOR}`,
  alias: `It is an alias, which only points to another file. ${MAC}`,
  resources: `All that it holds is resources. ${RESOURCES}`,
  'lost-fork': `It has lost its resource fork, which held all of its content. ${WHERE_TO_LOOK}`,
  'maybe-lost-fork': `It is empty. If it was a font or a program, it has lost its resource fork. ${WHERE_TO_LOOK}`,
  empty: 'It is empty.',
};

/** For the counts at the end of a job. */
export const NO_COPY_ADVICE: { reasons: NoCopyReason[]; advice: string }[] = [
  { reasons: ['program', 'system'], advice: EMULATOR },
  { reasons: ['alias'], advice: MAC },
  { reasons: ['resources'], advice: RESOURCES },
  { reasons: ['lost-fork', 'maybe-lost-fork'], advice: 'The notices above say where to look.' },
  { reasons: ['empty'], advice: '' },
];

const CODE_TYPES = ['CODE', 'cfrg'];
/** What Finder and Mac OS X keep for themselves, with no type to say so. */
const SYSTEM_NAMES = ['.DS_Store', '.localized', '.hotfiles.btree', 'fseventsd-uuid'];

/** For a file that has none whatever it holds. */
export function reasonByKind({
  name,
  fileType,
  isAlias,
  data,
  hasFork,
  resources,
}: Source): NoCopyReason | undefined {
  const row = typeByCode(fileType);
  if (isAlias || row?.group === 'alias') return 'alias';
  if (SYSTEM_NAMES.includes(name)) return 'system';
  const isProgram =
    row?.group === 'application' ||
    (!row && (!fileType || data.length === 0) && resources.some(({ type }) => CODE_TYPES.includes(type)));
  const isSystem = row?.group === 'system' && row.types[0] !== 'rsrc';
  if (!isProgram && !isSystem) return undefined;
  if (data.length === 0 && !hasFork && fileType !== 'pref') return 'lost-fork';
  return isProgram ? 'program' : 'system';
}

const FORK_ONLY_TYPES = ['FFIL', 'LWFN', 'ffil', 'sfnt', 'sfil', 'clpt', 'clpp', 'clps', 'ilht', 'rsrc'];

/** For a file that no converter took. */
export function reasonByContent({ name, fileType, hasFork, resources }: Source): NoCopyReason {
  if (resources.some(({ type }) => type === 'alis') && resources.length < 8) return 'alias';
  if (hasFork) return 'resources';
  const [type = ''] = (typeByCode(fileType) ?? typeByName(name))?.types ?? [];
  if (FORK_ONLY_TYPES.includes(type)) return 'lost-fork';
  // The type is usually lost together with the fork.
  return fileType === '' && !hasOwnExtension(name) ? 'maybe-lost-fork' : 'empty';
}
