// Matches headers to data files by name.
import { unescapeServerName } from '../../../shared/naming/server-escapes';
import { dataNamesForHeader } from '../../../shared/naming/sidecars';
import type { HeaderStyle } from '../../../shared/naming/types';
import type { HeaderFile } from '../../stores/store';
import { pathnameSegments, readHints } from './header-hints';
import { folded, NameIndex } from './name-index';
import { isHeader, type Node } from './node';

export interface Pairing {
  name: string;
  /** Missing for an orphan. */
  data?: Node;
  headers: { node: Node; style: HeaderFile['style'] }[];
  attributeFiles?: { node: Node; suffix: string }[];
  /** Headers that describe one of its headers, and not the file. */
  strays?: Node[];
  /** The header of a symbolic link, which can only travel as the file that it is. */
  opaque?: boolean;
}

export interface FolderContents {
  nodes: Node[];
  /** Its `.AppleDouble` folder. */
  netatalk?: Node;
  /** Its counterparts in `__MACOSX` trees. */
  mirrors: Node[];
}

export interface Reading {
  style: HeaderStyle;
  dataName: string;
}

export interface Candidate {
  node: Node;
  readings: Reading[];
}

export class Pairer {
  readonly pairings = new Map<Node, Pairing>();
  private readonly orphans = new Map<string, Pairing>();
  private readonly index: NameIndex;
  private readonly headerNamed: Set<Node>;

  constructor(
    private readonly contents: FolderContents,
    readonly candidates: Candidate[],
  ) {
    this.index = new NameIndex(contents.nodes);
    this.headerNamed = new Set(candidates.map(({ node }) => node));
  }

  /** Every entry that the header's name could mean, without opening anything. */
  possiblePartners({ node, readings }: Candidate): Node[] {
    return readings
      .flatMap(({ style, dataName }) => {
        if (style === 'msdos') return this.index.withStem(dataName).flat();
        const exact = this.index.exact(dataName);
        return exact.length > 0 ? exact : this.index.loose(dataName);
      })
      .filter((partner) => partner !== node);
  }

  private canBeData(node: Node): boolean {
    return (
      (node.kind === 'file' || node.kind === 'folder') && !(this.headerNamed.has(node) && isHeader(node))
    );
  }

  pairingOf(data: Node): Pairing {
    let pairing = this.pairings.get(data);
    if (!pairing) this.pairings.set(data, (pairing = { name: data.name, data, headers: [] }));
    return pairing;
  }

  private attach(pairing: Pairing, node: Node, style: HeaderFile['style']): void {
    node.claimed = true;
    pairing.headers.push({ node, style });
  }

  private lacks(data: Node, style: HeaderStyle): boolean {
    return !this.pairings.get(data)?.headers.some((header) => header.style === style);
  }

  private pairExactly({ node, readings }: Candidate): boolean {
    for (const { style, dataName } of readings) {
      if (style === 'msdos') continue;
      // A zip can hold one name twice; its headers then go to its files in order.
      const named = this.index.exact(dataName).filter((other) => this.canBeData(other));
      const data = named.find((other) => this.lacks(other, style)) ?? named[0];
      if (!data) continue;
      this.attach(this.pairingOf(data), node, style);
      return true;
    }
    return false;
  }

  private loosePartner({ node, readings }: Candidate): { data: Node; style: HeaderStyle } | undefined {
    for (const { style, dataName } of readings) {
      const groups = style === 'msdos' ? this.index.withStem(dataName) : [this.index.loose(dataName)];
      for (const group of groups) {
        let options = group.filter(
          (other) => other !== node && this.canBeData(other) && this.lacks(other, style),
        );
        if (options.length > 1 && style === 'msdos') options = this.narrowByHints(node, options);
        if (options.length === 1 && options[0]) return { data: options[0], style };
      }
    }
    return undefined;
  }

  private narrowByHints(header: Node, options: Node[]): Node[] {
    const { names, pathname } = readHints(header.path ?? '');
    for (const name of [...names, ...pathnameSegments(pathname ?? '').slice(-1)]) {
      const named = options.filter((option) => folded(option.name) === folded(name));
      if (named.length === 1) return named;
    }
    return options;
  }

  /** Pairs by name and returns the headers left over. */
  pair(headers: Candidate[]): Candidate[] {
    const inexact = headers.filter((header) => !this.pairExactly(header));
    const matches = inexact.map((header) => ({ header, match: this.loosePartner(header) }));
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
    const name = pathnameSegments(readHints(node.path ?? '').pathname ?? '').at(-1);
    const named = name === undefined ? [] : this.index.exact(name);
    const options = (named.length > 0 || name === undefined ? named : this.index.loose(name)).filter(
      (other) => other.kind === 'file' && !isHeader(other),
    );
    if (options.length !== 1 || !options[0]) return false;
    this.attach(this.pairingOf(options[0]), node, 'none');
    return true;
  }

  keepUnpaired({ node, readings }: Candidate): void {
    const [{ style, dataName }] = readings as [Reading];
    const [described] = this.index.exact(dataName);
    if (described?.kind === 'link' && this.contents.nodes.includes(node)) {
      this.pairingOf(node).opaque = true;
      return;
    }
    const [single] = described ? [] : this.index.exact(`${dataName}.as`);
    if (single?.kind === 'file' && readHints(single.path ?? '').recordsConflict) {
      // It lost a conflict before its file became AppleSingle, and is no file of its own.
      this.attach(this.pairingOf(single), node, style);
      return;
    }
    const owner = described?.claimed ? this.ownerOf(described) : undefined;
    if (owner) {
      node.claimed = true;
      (owner.strays ??= []).push(node);
      return;
    }
    let orphan = this.orphans.get(dataName);
    if (!orphan) {
      this.orphans.set(dataName, (orphan = { name: dataName, headers: [] }));
      this.pairings.set(node, orphan);
    }
    this.attach(orphan, node, style);
  }

  private ownerOf(header: Node): Pairing | undefined {
    const readings = dataNamesForHeader(unescapeServerName('netatalk2', header.name));
    const owners = readings.flatMap(({ dataName }) => [
      ...this.index.exact(dataName).map((data) => this.pairings.get(data)),
      this.orphans.get(dataName),
    ]);
    return owners.find((owner) => owner?.headers.some(({ node }) => node === header));
  }
}
