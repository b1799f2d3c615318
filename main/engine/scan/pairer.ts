// Matches headers to data files by name.
import type { ConvertOptions, ReadingChoices } from '../../../shared/model/options';
import { enclosedName } from '../../stores/layouts/single/names';
import { conventionOf, type HeaderMatch } from '../../stores/sidecar-paths';
import type { HeaderFile } from '../../stores/store';
import { pathnameSegments, readHints } from './header-hints';
import { folded, NameIndex } from './name-index';
import { isHeader, type Node } from './tree-node';

export type { Reading } from '../../released/pairing-fields';

export interface Pairing {
  name: string;
  /** Missing for an orphan. */
  data?: Node;
  headers: { node: Node; style: HeaderFile['style']; empty?: boolean }[];
  /** Its sidecars that are no headers. */
  attributeFiles?: { node: Node; suffix: string; format?: string; sharedBy?: number }[];
  /** Its sidecars in a layout that is not read. They are ordinary files too. */
  unread?: { format: string; nodes: Node[] };
  /** The data is only data, whatever it starts with. */
  opaque?: boolean;
  /** The data is the header of a symbolic link, which can only travel as the file that it is. */
  describesLink?: boolean;
  /** The data is a header with no data file and no fork. */
  stale?: boolean;
}

export interface FolderContents {
  nodes: Node[];
  /** The folders beside `nodes` that hold their sidecars. */
  sidecarFolders?: Node[];
  /** Its counterparts in header trees, such as `__MACOSX`. */
  mirrors: Node[];
  choices?: ReadingChoices & Partial<Pick<ConvertOptions, 'all' | 'encoding'>>;
}

export interface Candidate {
  node: Node;
  readings: HeaderMatch[];
}

const goesByStem = (style: string): boolean => conventionOf(style)?.byStem === true;

export class Pairer {
  readonly pairings = new Map<Node, Pairing>();
  readonly index: NameIndex;
  private readonly orphans = new Map<string, Pairing>();
  private readonly turns = new Map<string, { files: Node[]; next: number }>();
  private readonly headerNamed: Set<Node>;

  constructor(
    private readonly contents: FolderContents,
    readonly candidates: Candidate[],
  ) {
    this.index = new NameIndex(contents.nodes);
    this.headerNamed = new Set(candidates.map(({ node }) => node));
  }

  /** Every file or folder that the header's name could mean, without opening anything. */
  possiblePartners({ node, readings }: Candidate): Node[] {
    return readings
      .flatMap(({ style, dataName }) => {
        if (goesByStem(style)) return this.index.withStem(dataName).flat();
        const exact = this.index.exact(dataName);
        return exact.length > 0 ? exact : this.index.loose(dataName);
      })
      .filter((partner) => partner !== node);
  }

  canBeData(node: Node): boolean {
    return (
      (node.kind === 'file' || node.kind === 'folder') && !(this.headerNamed.has(node) && isHeader(node))
    );
  }

  pairingOf(data: Node): Pairing {
    let pairing = this.pairings.get(data);
    if (!pairing) this.pairings.set(data, (pairing = { name: data.name, data, headers: [] }));
    return pairing;
  }

  /** The pairing of a file whose data file is gone. With `first`, one of its sidecars, it is made if need be. */
  orphanNamed(name: string, first?: Node): Pairing | undefined {
    if (first && !this.orphans.has(name)) {
      const orphan = { name, headers: [] };
      this.orphans.set(name, orphan);
      this.pairings.set(first, orphan);
    }
    return this.orphans.get(name);
  }

  attach(pairing: Pairing, node: Node, style: HeaderFile['style']): void {
    node.claimed = true;
    pairing.headers.push({ node, style });
  }

  private lacks(data: Node, style: string): boolean {
    return !this.pairings.get(data)?.headers.some((header) => header.style === style);
  }

  /** A zip can hold one name many times. Its headers then go to its files in order, and any more to the first. */
  private nextNamed(name: string, style: string): Node | undefined {
    const named = this.index.exact(name);
    if (named.length <= 1) return named.find((node) => this.canBeData(node));
    const key = `${style}/${name}`;
    const turn = this.turns.get(key) ?? { files: named.filter((node) => this.canBeData(node)), next: 0 };
    this.turns.set(key, turn);
    return turn.files[turn.next++] ?? turn.files[0];
  }

  private pairExactly({ node, readings }: Candidate): boolean {
    for (const { style, dataName } of readings) {
      if (goesByStem(style)) continue;
      const data = this.nextNamed(dataName, style);
      if (!data) continue;
      this.attach(this.pairingOf(data), node, style);
      return true;
    }
    return false;
  }

  private loosePartner(
    { node, readings }: Candidate,
    hasOwn: (data: Node) => boolean,
  ): { data: Node; style: string } | undefined {
    for (const { style, dataName } of readings) {
      const groups = goesByStem(style) ? this.index.withStem(dataName) : [this.index.loose(dataName)];
      for (const group of groups) {
        let options = group.filter(
          (other) => other !== node && this.canBeData(other) && this.lacks(other, style),
        );
        if (options.length > 1 && goesByStem(style)) options = this.narrowByHints(node, options);
        const [data] = options;
        if (options.length !== 1 || !data) continue;
        // Beside a file that has metadata of its own, this one is left over from another file.
        const isStale = !goesByStem(style) && readHints(node, style).forkless && hasOwn(data);
        if (!isStale) return { data, style };
      }
    }
    return undefined;
  }

  private narrowByHints(header: Node, options: Node[]): Node[] {
    const { names, pathname } = readHints(header);
    for (const name of [...names, ...pathnameSegments(pathname ?? '').slice(-1)]) {
      const named = options.filter((option) => folded(option.name) === folded(name));
      if (named.length === 1) return named;
    }
    return options;
  }

  /** Pairs by name and returns the headers left over. `hasOwn` tells a file that has metadata without them. */
  pair(headers: Candidate[], hasOwn = (data: Node): boolean => this.pairings.has(data)): Candidate[] {
    const inexact = headers.filter((header) => !this.pairExactly(header));
    const matches = inexact.map((header) => ({ header, match: this.loosePartner(header, hasOwn) }));
    const rivals = new Map<string, number>();
    const contest = (match: { data: Node; style: string }): string => `${match.style}/${match.data.name}`;
    for (const { match } of matches)
      if (match) rivals.set(contest(match), (rivals.get(contest(match)) ?? 0) + 1);
    return matches.flatMap(({ header, match }) => {
      if (!match || rivals.get(contest(match)) !== 1) return [header];
      this.attach(this.pairingOf(match.data), header.node, match.style);
      return [];
    });
  }

  /** Version 1 can name its data file. Here only the last part is tried, beside the header. */
  pairByPathname(node: Node): boolean {
    const name = pathnameSegments(readHints(node).pathname ?? '').at(-1);
    const named = name === undefined ? [] : this.index.exact(name);
    const options = (named.length > 0 || name === undefined ? named : this.index.loose(name)).filter(
      (other) => other.kind === 'file' && !isHeader(other),
    );
    if (options.length !== 1 || !options[0]) return false;
    this.attach(this.pairingOf(options[0]), node, 'none');
    return true;
  }

  /** For a header that found no data file: it joins another file, makes one, or stays the file that it is. */
  keepUnpaired(header: Candidate): void {
    const { node, readings } = header;
    const [{ style, dataName }] = readings as [HeaderMatch];
    const [described] = this.index.exact(dataName);
    if (described?.kind === 'link') return this.keepAsItIs(header, { opaque: true, describesLink: true });

    // A header that stays may have been given a header of its own, to carry its name.
    const staying = conventionOf(style)?.folder && described && this.pairings.get(described);
    if (staying && staying.data) return this.attach(staying, node, style);
    const single = described ? undefined : this.enclosedAs(dataName);
    if (single) return this.attach(single, node, style);

    const { forkless } = readHints(node, style);
    if (described?.claimed) {
      // It describes a header, as Netatalk's does for a client's `._` file. Only a fork would be worth keeping.
      if (forkless) node.claimed = true;
      else this.keepAsItIs(header, { opaque: true });
      return;
    }
    const makesFile = this.contents.choices?.all || !forkless;
    const orphan = this.orphanNamed(dataName, makesFile ? node : undefined);
    if (orphan) this.attach(orphan, node, style);
    else this.keepAsItIs(header, { stale: true });
  }

  /** A header can have lost a conflict before its file became AppleSingle, and is then no file of its own. */
  private enclosedAs(dataName: string): Pairing | undefined {
    const [single] = this.index.exact(enclosedName(dataName));
    return single?.kind === 'file' && readHints(single).recordsConflict ? this.pairingOf(single) : undefined;
  }

  /** One in a header tree comes to lie among the data files, since the tree is no folder of the user's. */
  private keepAsItIs({ node, readings }: Candidate, marks: Partial<Pairing>): void {
    const folder = conventionOf(readings[0]?.style ?? '')?.folder;
    if (folder && (!folder.isTree || this.index.exact(node.name).length > 0)) {
      node.stays = marks;
      return;
    }
    if (folder) node.claimed = true;
    Object.assign(this.pairingOf(node), marks);
  }
}
