// Joins the entries of one folder into Mac files. docs/pairs.md states the rules.
import { dataNamesForHeader } from '../../../shared/naming/sidecars';
import type { HeaderFile } from '../../stores/store';
import { childrenOf, isHeader, type Node } from './node';
import { type Candidate, type FolderContents, Pairer, type Pairing, type Reading } from './pairer';
import { OVERRULED_SUFFIX } from '../own-files';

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
    if (node.kind === 'file' && !node.claimed && readings.length > 0 && !node.name.endsWith(OVERRULED_SUFFIX))
      candidates.push({ node, readings });
  };
  nodes.forEach((node) => {
    // Netatalk stores a client's `._name` as `:2e_name`.
    consider(node, dataNamesForHeader(node.name.startsWith(':2e_') ? `.${node.name.slice(3)}` : node.name));
  });
  for (const node of netatalk ? childrenOf(netatalk) : []) {
    if (!node.name.includes('::EA') || (nodes.some(({ name }) => name === node.name) && isHeader(node)))
      consider(node, [{ style: 'netatalk2', dataName: node.name }]);
  }
  for (const node of mirrors.flatMap(childrenOf)) {
    if (/^\._./s.test(node.name)) consider(node, [{ style: 'macosx', dataName: node.name.slice(2) }]);
  }
  return candidates;
}

/** The `::EA` files of a `.AppleDouble` folder, by the name of the file that they belong to. */
export function attributeFilesIn(
  netatalk: Node | undefined,
): Map<string, NonNullable<Pairing['attributeFiles']>> {
  const byOwner = new Map<string, NonNullable<Pairing['attributeFiles']>>();
  for (const node of netatalk ? childrenOf(netatalk) : []) {
    const [, owner, suffix] = /^(.+?)(::EA(?:::.*)?)$/s.exec(node.name) ?? [];
    if (node.kind !== 'file' || node.content === 'double' || owner === undefined || suffix === undefined)
      continue;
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
  contents.nodes.forEach((node) => {
    if (node.name.endsWith(OVERRULED_SUFFIX) && node.kind === 'file') pairer.pairingOf(node).opaque = true;
    const mayBeHeader = !node.claimed && !pairer.pairings.has(node) && !node.name.endsWith('.as');
    if (mayBeHeader && (searchesAll || isWanted(node)) && isHeader(node)) pairer.pairByPathname(node);
  });
  contents.nodes.forEach((node) => {
    if (!node.claimed && (isWanted?.(node) ?? true)) pairer.pairingOf(node);
  });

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
