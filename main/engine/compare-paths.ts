// Whether two paths hold the same Mac files, however each is stored.
import type { Difference } from '../../shared/model/differences';
import { EntryId } from '../../shared/model/mac-file';
import { differences } from '../stores/compare';
import { readStored, type Stored } from '../stores/read';
import { describeDamage, toFailure } from './failure';
import { readItem, type Reading, scanPath } from './open-source';
import { withHostInfo } from './read-source';
import type { Item } from './scan/item';
import { linkTarget } from './write/link';

export interface Mismatch {
  /** The sources on each side. One is missing when only the other side has the file. */
  first?: string;
  second?: string;
  reasons: string[];
}

export interface Comparison {
  compared: number;
  mismatches: Mismatch[];
}

function inWords({ what, how }: Difference): string {
  if (how === 'changed') return `${what} differs`;
  return `${what} is only in the ${how === 'missing' ? 'first' : 'second'}`;
}

class Comparer {
  readonly result: Comparison = { compared: 0, mismatches: [] };

  constructor(private readonly reading: Reading) {}

  private ownName(item: Item): string {
    if (item.kind === 'link' || item.error) return item.location.name;
    try {
      const stored = readStored(item.location, { encoding: this.reading.encoding, metadataOnly: true });
      stored.close();
      return stored.file.name.normalize();
    } catch {
      // Comparing it reports the fault.
      return item.location.name;
    }
  }

  private differ(first: Stored, second: Stored, isTop: boolean): string[] {
    const damage = [...first.damage, ...second.damage];
    if (damage.length > 0) return [`damaged: ${describeDamage(damage)}`];
    // The user named these two, so their names on disk are not in question. Stored names are.
    const storesName = ({ file }: Stored): boolean =>
      file.kind === 'file' && file.entries.has(EntryId.realName);
    const ignored = isTop && !storesName(first) && !storesName(second) ? 'the name' : undefined;
    const real = (found: Difference[]): Difference[] => found.filter(({ what }) => what !== ignored);
    const found = real(differences(first.file, second.file));
    const hosted = [withHostInfo(first), withHostInfo(second)] as const;
    const hasHostInfo = hosted[0] !== first.file || hosted[1] !== second.file;
    return found.length > 0 && hasHostInfo && real(differences(...hosted)).length === 0
      ? []
      : found.map(inWords);
  }

  private reasons(first: Item, second: Item, isTop: boolean): string[] {
    const opened: Stored[] = [];
    try {
      if (first.kind !== second.kind) return [`one is a ${first.kind}, the other a ${second.kind}`];
      if (first.kind === 'link') {
        const same = linkTarget(first.location.path ?? '') === linkTarget(second.location.path ?? '');
        return same ? [] : ['the links point to different places'];
      }
      const damage = [...(first.damage ?? []), ...(second.damage ?? [])];
      if (damage.length > 0) return [`damaged: ${describeDamage(damage)}`];
      for (const item of [first, second]) opened.push(readItem(item, this.reading.encoding));
      return this.differ(opened[0] as Stored, opened[1] as Stored, isTop);
    } catch (error) {
      return [
        `the ${opened.length === 0 ? 'first' : 'second'} cannot be compared. ${toFailure(error).message}`,
      ];
    } finally {
      for (const stored of opened) stored.close();
    }
  }

  pair(first: Item, second: Item, reasons: string[]): void {
    this.result.compared++;
    if (reasons.length > 0)
      this.result.mismatches.push({ first: first.source, second: second.source, reasons });
    if (first.children && second.children) this.lists(first.children, second.children);
  }

  top(first: Item[], second: Item[]): void {
    const [one] = first;
    const [other] = second;
    if (!one || !other || first.length + second.length > 2) return this.lists(first, second);
    const unread = [one, other].flatMap(({ error }, at) =>
      error ? [`the ${at ? 'second' : 'first'} cannot be read. ${error.message}`] : [],
    );
    this.pair(one, other, unread.length > 0 ? unread : this.reasons(one, other, true));
  }

  private lists(first: Item[], second: Item[]): void {
    const unmatched = new Map<string, Item[]>();
    for (const item of second) {
      const name = this.ownName(item);
      unmatched.set(name, [...(unmatched.get(name) ?? []), item]);
    }
    const leftOver: [Item, Item[]][] = [];
    for (const item of first) {
      // Several files can have one own name. Those that are the same are matched up first.
      const namesakes = unmatched.get(this.ownName(item)) ?? [];
      const twin = namesakes.findIndex((other) => this.reasons(item, other, false).length === 0);
      const [same] = twin < 0 ? [] : namesakes.splice(twin, 1);
      if (same) this.pair(item, same, []);
      else leftOver.push([item, namesakes]);
    }
    for (const [item, namesakes] of leftOver) {
      const other = namesakes.shift();
      if (other) this.pair(item, other, this.reasons(item, other, false));
      else this.result.mismatches.push({ first: item.source, reasons: ['it is only in the first'] });
    }
    for (const { source } of [...unmatched.values()].flat()) {
      this.result.mismatches.push({ second: source, reasons: ['it is only in the second'] });
    }
  }
}

export async function comparePaths(first: string, second: string, reading: Reading): Promise<Comparison> {
  const left = await scanPath(first, reading);
  try {
    const right = await scanPath(second, reading);
    try {
      const comparer = new Comparer(reading);
      comparer.top(left.items, right.items);
      return comparer.result;
    } finally {
      right.close();
    }
  } finally {
    left.close();
  }
}
