import { NameFitter } from './fit-name';
import { type Footprint, type FootprintOf, footprints, isPlain, Occupants, usesHeader } from './footprint';
import { splitExtension } from './rule-set';
import { foldedName } from './all-rules';
import { MACOSX_FOLDER, NETATALK_FOLDER } from './sidecars';
import type { FolderNaming, NameChoice, NamePlan, NameRequest } from './types';

/** How many comparisons with existing files one run of numbered names may cost the engine. */
const COMPARISON_BUDGET = 4096;

interface Item {
  request: NameRequest;
  plan: NamePlan;
  /** The number that an earlier conversion gave it. */
  number?: number;
}

/** Numbered names with one stem and one count of digits. Each is tried once, which keeps planning linear. */
interface Series {
  next: number;
  /** Those that existing files stand on. The one-digit series keeps the list for the longer ones too. */
  occupied: NameChoice[];
  /** The items that had to look past them. */
  passers: Item[];
}

function compareText(left = '', right = ''): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** A number as any of the rules marks it: at the end of a name, or before its extensions. */
const NUMBER = /[ _~.]([1-9]\d{0,5})(?=\.|$)/g;

/** The letters that a name starts with. Other rules may cut them short or add to them, and never change them. */
function lettersOf(name: string): string {
  return /^[A-Z]*/.exec(name.toUpperCase())?.[0] ?? '';
}

function earlierNumber({ name, nameOnDisk }: NameRequest): number | undefined {
  if (nameOnDisk === undefined) return undefined;
  if (nameOnDisk.startsWith(name) && !/\d/.test(nameOnDisk.slice(name.length))) return undefined;
  // The number in `Scan 1994.as` is not one that was given to the `Letter` inside it.
  const stem = lettersOf(nameOnDisk.slice(0, Math.max(0, nameOnDisk.search(NUMBER))));
  const own = lettersOf(name);
  if (!own.startsWith(stem) && !stem.startsWith(own)) return undefined;
  const numbersIn = (text: string): number[] =>
    [...text.matchAll(NUMBER)].map(([, digits]) => Number(digits));
  const added = numbersIn(nameOnDisk);
  for (const each of numbersIn(name)) if (added.includes(each)) added.splice(added.indexOf(each), 1);
  return added.filter((number) => number > 1).at(-1);
}

function byPrecedence(
  { request: left, number: leftNumber = 1 }: Item,
  { request: right, number: rightNumber = 1 }: Item,
): number {
  return (
    Number(left.yields ?? false) - Number(right.yields ?? false) ||
    leftNumber - rightNumber ||
    Number(isPlain(right.shape)) - Number(isPlain(left.shape)) ||
    compareText(left.name, right.name) ||
    compareText(right.kind, left.kind) ||
    compareText(left.shape.suffix, right.shape.suffix) ||
    compareText(left.shape.header, right.shape.header) ||
    compareText(left.fileType, right.fileType) ||
    compareText(left.owns?.[0], right.owns?.[0])
  );
}

function isUnchanged(fitted: string, { name, shape: { suffix } }: NameRequest): boolean {
  return suffix ? fitted === name + suffix || fitted === name + suffix.toUpperCase() : fitted === name;
}

class FolderPlanner {
  private readonly fitter: NameFitter;
  private readonly footprintOf: FootprintOf;
  private readonly taken: Occupants;
  private readonly existing: Occupants;
  private readonly claimed = new Set<string>();
  private readonly series = new Map<string, Series>();

  constructor(requests: readonly NameRequest[], folder: FolderNaming) {
    this.fitter = new NameFitter(folder, usesHeader(requests, 'msdos'));
    this.footprintOf = footprints(requests, folder);

    const taken = new Set(folder.taken);
    const existing = new Set(folder.existing);
    if (existing.size > 0) {
      // What one item owns is not for another to overwrite.
      for (const name of requests.flatMap(({ owns = [] }) => owns))
        if (existing.delete(name)) taken.add(name);
    }
    if (usesHeader(requests, 'macosx')) taken.add(MACOSX_FOLDER);
    if (usesHeader(requests, 'netatalk2')) taken.add(NETATALK_FOLDER);
    this.taken = new Occupants(taken, this.footprintOf);
    this.existing = new Occupants(existing, this.footprintOf);
  }

  /** Names are first dealt as if nothing existed, so that a second run finds each result where the first put it. */
  plan(items: Item[], keepsNumbers = false): void {
    const open = keepsNumbers ? items.filter((item) => !this.keepOwnNumber(item)) : items;
    const unnumbered = this.keepRivalNumbers(open);
    const renamed = unnumbered.filter((item) => !this.keepName(item));
    const colliding = renamed.filter((item) => !this.takeNearestName(item));
    const left = colliding.filter((item) => !this.keepEarlierNumber(item) && !this.keepOwnNumber(item));
    for (const item of left) this.takeNumber(item, false);

    if (this.existing.isEmpty) return;
    for (const item of items) {
      const { name, changed } = item.plan;
      if (!this.existing.block(this.footprint(item.request, item.plan))) continue;
      item.plan.occupied.push(changed ? { name, changed } : { name });
      if (!this.keepEarlierNumber(item, true)) this.takeNumber(item, true);
    }
    for (const series of this.series.values()) shareOccupied(series);
  }

  private keepName(item: Item): boolean {
    const name = this.fitter.fit(item.request, item.request.shape);
    return isUnchanged(name, item.request) && this.claim(item, { name });
  }

  private takeNearestName(item: Item): boolean {
    const name = this.renamed(item.request, 1);
    const wasLegal = isUnchanged(this.fitter.fit(item.request, item.request.shape), item.request);
    return this.claim(item, { name, changed: wasLegal ? 'collision' : 'rules' });
  }

  /** A file that was numbered once keeps its number when it is converted in place. */
  private keepOwnNumber(item: Item): boolean {
    return (item.request.owns ?? []).some((name) =>
      (name.match(/[1-9]\d{0,5}/g) ?? []).some(
        (digits) =>
          this.renamed(item.request, Number(digits)) === name &&
          this.claim(item, { name, changed: 'collision' }),
      ),
    );
  }

  private keepEarlierNumber(item: Item, avoidExisting = false): boolean {
    if (item.number === undefined) return false;
    const choice: NameChoice = { name: this.renamed(item.request, item.number), changed: 'collision' };
    return (
      !(avoidExisting && this.existing.block(this.footprint(item.request, choice))) &&
      this.claim(item, choice)
    );
  }

  /** Where only numbered files are left of several with one name, none of them takes that name. Returns the rest. */
  private keepRivalNumbers(items: Item[]): Item[] {
    if (items.every(({ number }) => number === undefined)) return items;
    const unnumbered = new Set(items.flatMap(({ request, number }) => (number ? [] : request.name)));
    const counts = new Map<string, number>();
    for (const { request } of items) counts.set(request.name, (counts.get(request.name) ?? 0) + 1);
    const isRival = ({ request: { name } }: Item): boolean =>
      !unnumbered.has(name) && (counts.get(name) ?? 0) > 1;
    return items.filter((item) => !(isRival(item) && this.keepEarlierNumber(item)));
  }

  private takeNumber(item: Item, avoidExisting: boolean): void {
    const shortest = this.seriesFrom(item.request, 2);
    if (avoidExisting) shortest.passers.push(item);
    for (let series = shortest, end = 10; ; series = this.seriesFrom(item.request, end), end *= 10) {
      while (series.next < end) {
        const choice: NameChoice = { name: this.renamed(item.request, series.next++), changed: 'collision' };
        const footprint = this.footprint(item.request, choice);
        if (avoidExisting && this.existing.block(footprint)) {
          if (this.isFree(footprint, item.request)) shortest.occupied.push(choice);
        } else if (this.claim(item, choice)) return;
      }
    }
  }

  private seriesFrom(request: NameRequest, first: number): Series {
    const { header } = request.shapeIfRenamed ?? request.shape;
    const name = this.renamed(request, first);
    // NAME.ADF serves every extension, so they share one count.
    const sharedPart =
      header === 'msdos'
        ? foldedName(splitExtension(name)[0])
        : this.footprintOf(name, {}, 'file').avoids.join('/');
    const key = `${first}/${header}/${sharedPart}`;
    const series = this.series.get(key) ?? { next: first, occupied: [], passers: [] };
    this.series.set(key, series);
    return series;
  }

  private renamed(request: NameRequest, number: number): string {
    return this.fitter.fit(request, request.shapeIfRenamed ?? request.shape, number);
  }

  private footprint({ shape, shapeIfRenamed = shape, kind }: NameRequest, choice: NameChoice): Footprint {
    return this.footprintOf(choice.name, choice.changed ? shapeIfRenamed : shape, kind);
  }

  private isFree(footprint: Footprint, { owns }: NameRequest): boolean {
    return !footprint.avoids.some((key) => this.claimed.has(key)) && !this.taken.block(footprint, owns);
  }

  private claim({ request, plan }: Item, choice: NameChoice): boolean {
    const footprint = this.footprint(request, choice);
    if (!this.isFree(footprint, request)) return false;
    for (const key of footprint.holds) this.claimed.add(key);
    plan.name = choice.name;
    if (choice.changed) plan.changed = choice.changed;
    return true;
  }
}

/** Any of the names may hold an item's earlier result. Among very many, it is looked for in its turn only. */
function shareOccupied({ occupied, passers }: Series): void {
  const stride = occupied.length * passers.length > COMPARISON_BUDGET ? passers.length : 1;
  passers.forEach(({ plan }, turn) => {
    for (let at = (occupied.length + turn) % stride; at < occupied.length; at += stride) {
      plan.occupied.push(occupied[at] as NameChoice);
    }
  });
}

/** Gives every output of one folder a legal name of its own. The plans are in the order of the requests. */
export function planNames(requests: readonly NameRequest[], folder: FolderNaming): NamePlan[] {
  const items = requests.map((request): Item => ({
    request,
    plan: { name: '', occupied: [] },
    number: earlierNumber(request),
  }));
  const naming: FolderNaming = folder.ruleSet ? { ...folder, rules: 'macos', volume: undefined } : folder;
  new FolderPlanner(requests, naming).plan(items.slice().sort(byPrecedence), folder.keepsNumbers);
  return items.map(({ plan }) => plan);
}
