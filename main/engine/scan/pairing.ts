// Joins the entries of one folder into Mac files. docs/pairs.md states the rules.
import { unescapeServerName } from '../../../shared/naming/server-escapes';
import { dataNamesForHeader } from '../../../shared/naming/sidecars';
import type { HeaderStyle } from '../../../shared/naming/types';
import type { HeaderFile } from '../../stores/store';
import { pathnameSegments, readHints } from './header-hints';
import { folded, NameIndex } from './name-index';
import { childrenOf, isHeader, type Node } from './node';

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

interface Reading {
  style: HeaderStyle;
  dataName: string;
}

interface Candidate {
  node: Node;
  readings: Reading[];
}

const PRECEDENCE: HeaderFile['style'][] = [
  'dot',
  'macosx',
  'netatalk2',
  'percent',
  'rsrc',
  'prodos',
  'msdos',
  'none',
];

/** The headers of the folder itself, which its own item takes. */
export const OWN_HEADERS = { netatalk: '.Parent', volume: '._.' };

/** Past this many files, a folder is not searched for headers with free-form names on behalf of a few. */
const SEARCH_LIMIT = 500;

function findCandidates({ nodes, netatalk, mirrors }: FolderContents): Candidate[] {
  const candidates: Candidate[] = [];
  const consider = (node: Node, readings: Reading[]): void => {
    if (node.kind === 'file' && !node.claimed && readings.length > 0) candidates.push({ node, readings });
  };
  for (const node of nodes) {
    // Netatalk stores a client's `._name` as `:2e_name`.
    consider(node, dataNamesForHeader(node.name.startsWith(':2e_') ? `.${node.name.slice(3)}` : node.name));
  }
  for (const node of netatalk ? childrenOf(netatalk) : []) {
    if (!node.name.includes('::EA')) consider(node, [{ style: 'netatalk2', dataName: node.name }]);
  }
  for (const node of mirrors.flatMap(childrenOf)) {
    if (/^\._./s.test(node.name)) consider(node, [{ style: 'macosx', dataName: node.name.slice(2) }]);
  }
  return candidates;
}

class Pairer {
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

/** The `::EA` files of a `.AppleDouble` folder, by the name of the file that they belong to. */
export function attributeFilesIn(
  netatalk: Node | undefined,
): Map<string, NonNullable<Pairing['attributeFiles']>> {
  const byOwner = new Map<string, NonNullable<Pairing['attributeFiles']>>();
  for (const node of netatalk ? childrenOf(netatalk) : []) {
    const [, owner, suffix] = /^(.+?)(::EA(?:::.*)?)$/s.exec(node.name) ?? [];
    if (node.kind !== 'file' || owner === undefined || suffix === undefined) continue;
    const files = byOwner.get(owner) ?? [];
    files.push({ node, suffix });
    byOwner.set(owner, files);
  }
  return byOwner;
}

/** With `isWanted`, only the pairings that hold a wanted entry are found, and few other files are opened. */
export function pairFolder(contents: FolderContents, isWanted?: (node: Node) => boolean): Pairing[] {
  const pairer = new Pairer(contents, findCandidates(contents));
  let { candidates } = pairer;
  if (isWanted) {
    const partners = new Set(
      candidates.filter(({ node }) => isWanted(node)).flatMap((c) => pairer.possiblePartners(c)),
    );
    const matters = (node: Node): boolean => isWanted(node) || partners.has(node);
    candidates = candidates.filter(
      (header) => isWanted(header.node) || pairer.possiblePartners(header).some(matters),
    );
  }
  // A header that cannot be opened still joins its file, which then fails instead of passing for plain.
  const headers = candidates.filter((header) => isHeader(header.node, true));
  const unpaired = pairer.pair(headers).filter(({ node }) => isHeader(node) && !pairer.pairByPathname(node));
  unpaired.forEach((header) => pairer.keepUnpaired(header));

  const searchesAll = !isWanted || contents.nodes.length <= SEARCH_LIMIT;
  for (const node of contents.nodes) {
    const mayBeHeader = !node.claimed && !pairer.pairings.has(node) && !node.name.endsWith('.as');
    if (mayBeHeader && (searchesAll || isWanted(node)) && isHeader(node)) pairer.pairByPathname(node);
  }
  for (const node of contents.nodes) if (!node.claimed && (isWanted?.(node) ?? true)) pairer.pairingOf(node);

  const attributeFiles = attributeFilesIn(contents.netatalk);
  const pairings = [...pairer.pairings.values()].filter((pairing) => {
    if (pairing.headers.length > 1) {
      pairing.headers.sort((a, b) => PRECEDENCE.indexOf(a.style) - PRECEDENCE.indexOf(b.style));
    }
    pairing.attributeFiles = attributeFiles.get(pairing.name);
    pairing.attributeFiles?.forEach(({ node }) => (node.claimed = true));
    return !isWanted || nodesOf(pairing).some(isWanted);
  });
  return pairings.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
}

export function nodesOf({ data, headers, attributeFiles }: Pairing): Node[] {
  const nodes = data ? [data] : [];
  for (const { node } of headers) nodes.push(node);
  for (const { node } of attributeFiles ?? []) nodes.push(node);
  return nodes;
}
