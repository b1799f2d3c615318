// The end of a directory record, where Apple's extensions, Rock Ridge and CD-ROM XA each keep their entries.
import { asciiBytes, asciiText, joinBytes, uint16At } from '../../model/bytes';
import { fitFinderInfo } from '../../model/finder-info';
import { PRODOS_UNLOCKED_ACCESS, type ProdosInfo } from '../../model/prodos';
import { littleAt } from '../disk/numbers';
import { type LossKind, unixLosses } from '../volume/losses';

export interface SystemUse {
  finderInfo?: Uint8Array;
  prodos?: ProdosInfo;
  icon?: Uint8Array;
  name?: Uint8Array;
  mode?: number;
  losses?: LossKind[];
  /** It has the entries in which xorriso keeps attributes and access lists. */
  hasAttributes?: boolean;
  target?: Uint8Array;
  /** Still encoded. */
  times?: Partial<Record<(typeof TIMES)[number], Uint8Array>>;
  /** The block of a directory that was moved away from here, because it lay too deep. */
  movedTo?: number;
  /** This is the place that such a directory was moved to. */
  isMoved?: boolean;
  /** The form of a file that is not plain sectors of data, as it reads after "It is". */
  unreadForm?: string;
}

const APPLE_KIND = { prodos: 1, hfs: 2 };
/** The kinds of the older entry, which has no length. */
const OLD_APPLE = { withBundle: [3, 5], withIcon: [4, 5], withFlags: 6, iconLength: 128 };
const CODES_LENGTH = 8;
const HAS_BUNDLE = 0x20;

const XA = { attributes: 4, mark: 6, length: 14, notData: 0x7000 };
const TIMES = ['created', 'modified', 'accessed', 'changed', 'backedUp'] as const;
const LONG_TIMES = 0x80;
const COMPONENT = { continues: 1, current: 2, parent: 4, root: 8 };
/** A real record has one or two. It ends a chain that loops. */
const MAX_CONTINUATIONS = 16;

function addApple(use: SystemUse, isProdos: boolean, fields: Uint8Array, length: number): void {
  if (!isProdos) use.finderInfo = fitFinderInfo(fields.subarray(0, length));
  else
    use.prodos = {
      access: PRODOS_UNLOCKED_ACCESS,
      fileType: littleAt(fields, 0, 1),
      auxType: littleAt(fields, 1, 2),
    };
}

/** Returns the entry's length. */
function addOldApple(use: SystemUse, entry: Uint8Array): number {
  const [kind = 0, fields] = [entry[2], entry.subarray(3)];
  if (kind < APPLE_KIND.prodos || kind > OLD_APPLE.withFlags) return entry.length;
  let length = kind === APPLE_KIND.prodos ? 3 : CODES_LENGTH + (kind === OLD_APPLE.withFlags ? 2 : 0);
  addApple(use, kind === APPLE_KIND.prodos, fields, length);
  if (use.finderInfo && OLD_APPLE.withBundle.includes(kind)) use.finderInfo[CODES_LENGTH] = HAS_BUNDLE;
  if (OLD_APPLE.withIcon.includes(kind))
    use.icon = new Uint8Array(fields.subarray(length, (length += OLD_APPLE.iconLength)));
  return (3 + length + 1) & ~1;
}

function timesOf(fields: Uint8Array): SystemUse['times'] {
  const flags = fields[0] as number;
  const length = flags & LONG_TIMES ? 17 : 7;
  const present = TIMES.filter((_, bit) => flags & (1 << bit));
  return Object.fromEntries(
    present.map((key, index) => [key, fields.subarray(1 + index * length).subarray(0, length)]),
  );
}

/** `components` are those of all the link's entries. */
function targetOf(components: Uint8Array): Uint8Array {
  let path = '';
  for (let at = 0, separator = ''; at + 2 <= components.length;) {
    const [flags = 0, length = 0] = components.subarray(at, at + 2);
    const text = asciiText(components.subarray(at + 2, (at += 2 + length)));
    if (flags & COMPONENT.root) path += '/';
    else path += separator + (flags & COMPONENT.current ? '.' : flags & COMPONENT.parent ? '..' : text);
    separator = flags & (COMPONENT.continues | COMPONENT.root) ? '' : '/';
  }
  return new Uint8Array(asciiBytes(path));
}

/** `readArea` gives the further entries that a record had no room for. */
export function decodeSystemUse(
  field: Uint8Array,
  readArea: (block: number, offset: number, length: number) => Uint8Array,
): SystemUse {
  const use: SystemUse = {};
  const [nameParts, linkParts, areas]: [Uint8Array[], Uint8Array[], Uint8Array[]] = [[], [], [field]];
  if (
    field.length >= XA.length &&
    asciiText(field, XA.mark, XA.mark + 2) === 'XA' &&
    field[XA.mark + 3] === 0
  ) {
    if (uint16At(field, XA.attributes) & XA.notData)
      use.unreadForm = 'sound or video in sectors of their own kind';
    areas[0] = field.subarray(XA.length);
  }
  for (const area of areas) {
    for (let at = 0; at + 4 <= area.length;) {
      const signature = asciiText(area, at, at + 2);
      if (signature === 'BA') {
        at += addOldApple(use, area.subarray(at));
        continue;
      }
      const length = area[at + 2] as number;
      if (length < 4 || at + length > area.length || signature === 'ST') break;
      const version = area[at + 3] as number;
      const fields = area.subarray(at + 4, (at += length));
      const number = (index: number): number => littleAt(fields, 8 * index, 4);
      if (signature === 'AA' && (version === APPLE_KIND.prodos || version === APPLE_KIND.hfs))
        addApple(use, version === APPLE_KIND.prodos, fields, CODES_LENGTH + 2);
      else if (signature === 'NM') nameParts.push(fields.subarray(1));
      else if (signature === 'SL') linkParts.push(fields.subarray(1));
      else if (signature === 'PX')
        [use.mode, use.losses] = [number(0), unixLosses(number(0), number(2), number(3))];
      else if (signature === 'AL') use.hasAttributes = true;
      else if (signature === 'TF') use.times = timesOf(fields);
      else if (signature === 'CL') use.movedTo = number(0);
      else if (signature === 'RE') use.isMoved = true;
      else if (signature === 'ZF') use.unreadForm = 'compressed with zisofs';
      else if (signature === 'SF') use.unreadForm = "a sparse file in Rock Ridge's form";
      else if (signature === 'CE' && areas.length <= MAX_CONTINUATIONS)
        areas.push(readArea(number(0), number(1), number(2)));
    }
  }
  if (nameParts.length > 0) use.name = joinBytes(nameParts);
  if (linkParts.length > 0) use.target = targetOf(joinBytes(linkParts));
  return use;
}
