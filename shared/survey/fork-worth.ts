import { decodeResourceFork } from '../formats/resource-fork/decode';
import { findResource } from '../formats/resource-fork/resource';
import type { ByteRange } from '../model/bytes';
import { essential, type Holding, housekeeping, useful } from './classes';

export interface ForkOwner {
  /** A file with nothing in its data fork. */
  isEmpty: boolean;
  isAlias: boolean;
  /** Empty when it has none. */
  fileType: string;
  name: string;
}

interface Need {
  what: string;
  /** Type codes, resource types and extensions. Any one of them tells the kind. */
  types: string;
  resources: string;
  extensions?: RegExp;
}

const SOUND: Need = {
  what: 'a sound or its format',
  types: 'sfil|Sd2f',
  resources: 'sdDD|sdML|sdLL',
  extensions: /\.sd2f?$/i,
};

/** The kinds of file that do not work without their resource fork. */
const NEEDS: Need[] = [
  {
    what: 'program code',
    types:
      'APPL|APPC|APPD|APPE|appe|dfil|MPST|INIT|cdev|RDEV|PRER|PRES|sdev|shlb|thng|ZSYS|zsys|FNDR|kfil|osas|PS16|PSYS',
    resources: 'CODE|cfrg|INIT|cdev|DRVR|thng|XCMD|XFCN|PACK|KCHR|scpt',
  },
  {
    what: 'a font',
    types: 'FFIL|LWFN|ffil|tfil|sfnt',
    resources: 'FOND|FONT|NFNT|sfnt|POST',
    extensions: /\.(suit|suitcase|bmap|scr)$/i,
  },
  {
    what: 'a clipping',
    types: 'clpt|clpp|clps|clpu|ilht|ilft|ilma|ilfi|ilge|ilnw|ilaf',
    resources: 'drag',
    extensions: /\.((text|pict|snd)?clipping|(web|inet|ftp|mail|file|afp)loc)$/i,
  },
  { what: "an alias's target", types: 'fdrp|adrp|hdsk|alis', resources: '' },
  {
    what: "a disk image's map",
    types: 'dImg|dimg|rohd|devi|devr|hdro|hdrv|hdcm|oneb|dseg',
    resources: 'bcem|bcm#|blkx',
    extensions: /\.(img|image|smi|dmg|dmgpart|dart)$/i,
  },
  SOUND,
  { what: "a movie's index", types: '', resources: 'moov' },
];

const ICON_TYPES = /^(icns|ICN#|ic[lsm][#48]|badg)$/;
/** A header, 240 reserved bytes and a map that lists nothing. */
const EMPTY_MAP_BYTES = 286;

/** GS/OS programs, drivers and tools are ProDOS types $B3 to $BD, which a Mac spells as `p` and that byte. */
const GSOS_PROGRAM = /^p[≥¥µ∂∑∏π∫ªº\u03a9]/;

const lists = (codes: string, code: string): boolean => code !== '' && codes.split('|').includes(code);

/** Reads the map and no resource. Undefined when there is no list of types to trust. */
function resourceTypes(fork: ByteRange): string[] | undefined {
  const types: string[] = [];
  const { format, damage } = decodeResourceFork(fork, (type) => {
    types.push(type);
    return false;
  });
  return format === 'mac' && damage.length === 0 ? types : undefined;
}

/** Sound Designer II keeps bare samples in the data fork, and their size, rate and channels in these strings. */
function describesSamples(fork: ByteRange): boolean {
  const { resources } = decodeResourceFork(fork, (type) => type === 'STR ');
  return [1000, 1001, 1002].every((id) => findResource(resources, 'STR ', id));
}

/** Undefined when there is no fork. */
export function forkHolding(fork: ByteRange, owner: ForkOwner): Holding | undefined {
  if (fork.length === 0) return undefined;
  const types = resourceTypes(fork);
  if (types?.length === 0 && fork.length <= EMPTY_MAP_BYTES) return housekeeping('a blank resource fork');

  const isIcon = types !== undefined && types.length > 0 && types.every((type) => ICON_TYPES.test(type));
  const need =
    NEEDS.find(({ types: codes }) => lists(codes, owner.isAlias ? 'alis' : owner.fileType)) ??
    NEEDS.find(({ resources }) => types?.some((type) => lists(resources, type))) ??
    (types?.includes('STR ') && describesSamples(fork) ? SOUND : undefined) ??
    (isIcon ? undefined : NEEDS.find(({ extensions }) => extensions?.test(owner.name)));
  if (need) return essential(need.what);
  if (GSOS_PROGRAM.test(owner.fileType)) return essential('program code');
  if (owner.isEmpty)
    return essential(isIcon ? 'an icon, which is all of the file' : "all of the file's content");
  return isIcon ? useful('a custom icon', 'icons') : useful('a resource fork', 'forks');
}
