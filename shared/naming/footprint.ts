// Which names in a folder rule out which others.
import { isAscii, splitExtension } from './rule-set';
import { foldedName, RULE_SETS } from './all-rules';
import { dataNamesForHeader, headerPath } from './sidecars';
import type { FolderNaming, HeaderStyle, NameRequest, NameShape } from './types';

/** An output marks the keys in `holds`, and cannot go where another has marked one in `avoids`. */
export interface Footprint {
  holds: string[];
  avoids: string[];
}

export type FootprintOf = (name: string, shape: NameShape, kind: NameRequest['kind']) => Footprint;

export function isPlain(shape: NameShape): boolean {
  return !shape.header && !shape.suffix && !shape.affix;
}

/** Any number of outputs may be in a group, unless one of them needs it to itself. No name holds a slash. */
function joinGroup({ holds, avoids }: Footprint, group: string, alone: boolean): void {
  holds.push(`${alone ? 'alone' : 'among'}/${group}`);
  avoids.push(`alone/${group}`);
  if (alone) avoids.push(`among/${group}`);
}

export function usesHeader(requests: readonly NameRequest[], style: HeaderStyle): boolean {
  return requests.some(
    ({ shape, shapeIfRenamed }) => shape.header === style || shapeIfRenamed?.header === style,
  );
}

export function footprints(requests: readonly NameRequest[], folder: FolderNaming): FootprintOf {
  const { rules, volume = rules, taken, existing, ruleSet } = folder;
  const ignoresCase = ruleSet?.ignoresCase ?? (RULE_SETS[rules].ignoresCase || RULE_SETS[volume].ignoresCase);
  const upperCase = (name: string): string => name.toUpperCase();
  // A NAME.ADF header must fit one data file only.
  const pairsByStem = usesHeader(requests, 'msdos');
  // `R.x.rsrc` is the header of `x.rsrc`, and must not pass for that of a file called `R.x`.
  const hasOtherMatches = pairsByStem || usesHeader(requests, 'prodos') || usesHeader(requests, 'rsrc');
  // No rules turn a leading letter or digit into the start of `._` or `%`, which halves the usual work.
  const isWord = (name: string): boolean => /^[A-Za-z0-9]/.test(name);
  const allWords =
    requests.every(({ name }) => isWord(name)) && taken.every(isWord) && existing.every(isWord);
  const outOfReach: HeaderStyle[] = allWords ? ['netatalk2', 'dot', 'macosx', 'percent'] : ['netatalk2'];

  return (name, shape, kind) => {
    const { header, affix } = shape;
    const names = header && !outOfReach.includes(header) ? [name, headerPath(header, name, kind)] : [name];
    if (affix) names.push(affix.prefix + name + affix.suffix);
    const ascii = isAscii(name);
    const keys = ignoresCase ? names.map(ruleSet?.fold ?? (ascii ? upperCase : foldedName)) : names;
    const hasTwins = !ignoresCase && !ascii;
    if (!hasTwins && !hasOtherMatches) return { holds: keys, avoids: keys };

    const footprint = { holds: [...keys], avoids: [...keys] };
    if (hasTwins) {
      for (const composed of names.map((each) => each.normalize('NFC'))) {
        // A few signs, such as the kelvin, compose to ASCII, and ASCII names join no group.
        if (isAscii(composed)) for (const list of [footprint.holds, footprint.avoids]) list.push(composed);
        else joinGroup(footprint, `form/${composed}`, !isPlain(shape));
      }
    }
    if (pairsByStem) joinGroup(footprint, `stem/${foldedName(splitExtension(name)[0])}`, header === 'msdos');
    if (hasOtherMatches) {
      joinGroup(footprint, `reading/${foldedName(name)}`, false);
      const readings = dataNamesForHeader(names[1] ?? '');
      const intended = readings.findIndex(({ style }) => style === header);
      const triedFirst = readings.slice(0, Math.max(0, intended));
      for (const { dataName } of triedFirst) joinGroup(footprint, `reading/${foldedName(dataName)}`, true);
    }
    return footprint;
  };
}

/** Names that are in the folder already. */
export class Occupants {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly names: ReadonlySet<string>,
    private readonly footprintOf: FootprintOf,
  ) {
    for (const name of names) {
      for (const key of this.keysOf(name)) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
    }
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  block({ avoids }: Footprint, owns: readonly string[] = []): boolean {
    if (this.isEmpty) return false;
    let ownKeys: string[] | undefined;
    return avoids.some((key) => {
      const count = this.counts.get(key);
      if (!count) return false;
      ownKeys ??= owns.flatMap((name, at) =>
        this.names.has(name) && owns.indexOf(name) === at ? this.keysOf(name) : [],
      );
      return count > ownKeys.filter((own) => own === key).length;
    });
  }

  private keysOf(name: string): string[] {
    return this.footprintOf(name, {}, 'file').holds;
  }
}
