// Joins the files of one folder into Mac files. The NOTES.md of stores/layouts/double states the rules.
import { isHostMark } from '../../../shared/model/host-marks';
import { attributesOf, withFile } from '../../stores/file-ref';
import { conventionOf, headerConventions, type HeaderMatch, headerMatches } from '../../stores/sidecar-paths';
import { enclosedName, isEnclosedName } from '../../stores/layouts/single/names';
import { OVERRULED_SUFFIX } from '../own-files';
import { readHints } from './header-hints';
import { childrenOf, isHeader, lookInto, type Node, refOf } from './tree-node';
import { type Candidate, type FolderContents, Pairer, type Pairing } from './pairer';
import { filesIn, findSidecars, type Sidecar } from './sidecars';

export { attributeFilesIn, OWN_HEADERS } from '../../released/pairing';

/** When only some files are wanted, a folder with more files than this is not searched for headers with free-form names. */
const SEARCH_LIMIT = 500;

/** The files that have a header's name, less those that are other sidecars. */
export function findCandidates(
  { nodes, sidecarFolders = [], mirrors }: FolderContents,
  sidecars: Sidecar[],
): Candidate[] {
  const taken = new Set(sidecars.map(({ file }) => file));
  const candidates: Candidate[] = [];
  const consider = (node: Node, readings: HeaderMatch[]): void => {
    if (
      readings.length === 0 ||
      node.kind !== 'file' ||
      node.claimed ||
      node.member?.literal ||
      taken.has(node)
    )
      return;
    if (!node.name.endsWith(OVERRULED_SUFFIX)) candidates.push({ node, readings });
  };
  // Only files without a header's name are ever known to be plain.
  for (const node of nodes) if (node.plainBytes === undefined) consider(node, headerMatches(node.name));
  if (sidecarFolders.length + mirrors.length === 0) return candidates;
  for (const convention of headerConventions()) {
    const { folder } = convention;
    const files = !folder
      ? []
      : folder.isTree
        ? mirrors.flatMap(childrenOf)
        : filesIn(folder, sidecarFolders);
    for (const node of files) consider(node, headerMatches(node.name, [convention]));
  }
  return candidates;
}

/** Gives each sidecar to its data file, or to the orphan that it makes. Any other stays an ordinary file. */
function attachSidecars(pairer: Pairer, sidecars: Sidecar[]): void {
  const taken = new Set(sidecars.map(({ file }) => file));
  for (const { file, dataName, makesFile } of sidecars) {
    if (makesFile && pairer.index.exact(dataName).length === 0) pairer.orphanNamed(dataName, file);
  }
  for (const { file: node, dataName, role: suffix, format, unread, sharedBy } of sidecars) {
    const data = pairer.index.exact(dataName).find((each) => !taken.has(each) && pairer.canBeData(each));
    const owner = data ? pairer.pairingOf(data) : pairer.orphanNamed(dataName);
    if (unread) {
      node.stays = owner ? { opaque: true } : { opaque: true, unread: { format, nodes: [] } };
      if (owner) (owner.unread ??= { format, nodes: [] }).nodes.push(node);
    } else if (owner) {
      node.claimed = true;
      (owner.attributeFiles ??= []).push({ node, suffix, format, sharedBy });
    }
  }
}

/** A header that is renamed with an ordinary file can have sidecars of its own, which carry its name. */
function attachToStayingHeaders(pairer: Pairer, sidecars: Sidecar[]): void {
  for (const { file: node, dataName, role: suffix, format } of sidecars) {
    const [data] = node.claimed || node.stays ? [] : pairer.index.exact(dataName);
    const owner = data && pairer.pairings.get(data);
    if (!owner?.data) continue;
    node.claimed = true;
    (owner.attributeFiles ??= []).push({ node, suffix, format });
  }
}

function holdsMetadata(pairer: Pairer, data: Node): boolean {
  const pairing = pairer.pairings.get(data);
  if (pairing?.headers.length || pairing?.attributeFiles) return true;
  if (data.kind === 'file' && readHints(data).isEnclosed) return true;
  try {
    return withFile(refOf(data), 'none', (file) => ![...attributesOf(file).keys()].every(isHostMark));
  } catch {
    return false;
  }
}

/** An empty file in the place of a Mac file's header holds nothing, and must not keep that name from it. */
function attachEmptyHeader(pairer: Pairer, { node, readings }: Candidate, all: boolean): void {
  const match = readings.find(({ style }) => !conventionOf(style)?.yields);
  if (!match || pairer.pairings.has(node) || lookInto(node, ({ length }) => length) !== 0) return;
  const data = [match.dataName, enclosedName(match.dataName)]
    .flatMap((name) => pairer.index.exact(name))
    .find((each) => pairer.canBeData(each));
  if (!data || !((all && data.kind === 'file') || holdsMetadata(pairer, data))) return;
  node.claimed = true;
  pairer.pairingOf(data).headers.push({ node, style: match.style, empty: true });
}

/** The candidates that may belong with a wanted file, found without opening any. */
function relevant(pairer: Pairer, isWanted: (node: Node) => boolean): Candidate[] {
  const { candidates } = pairer;
  const partners = new Set(
    candidates.filter(({ node }) => isWanted(node)).flatMap((each) => pairer.possiblePartners(each)),
  );
  const matters = (node: Node): boolean => isWanted(node) || partners.has(node);
  return candidates.filter(
    (header) => isWanted(header.node) || pairer.possiblePartners(header).some(matters),
  );
}

/** Widens `isWanted` to the data files of the wanted sidecars. */
function withOwners(isWanted: (node: Node) => boolean, pairer: Pairer, sidecars: Sidecar[]): typeof isWanted {
  const wanted = sidecars.filter(({ file }) => isWanted(file));
  const owners = new Set(wanted.flatMap(({ dataName }) => pairer.index.exact(dataName)));
  return (node) => isWanted(node) || owners.has(node);
}

function pairHeaders(pairer: Pairer, candidates: Candidate[], sidecars: Sidecar[], all: boolean): void {
  // A header that cannot be opened still joins its file, which then fails instead of passing for plain.
  const headers = candidates.filter((header) => isHeader(header.node, true));
  const withSidecars = new Set(sidecars.map(({ dataName }) => dataName));
  const hasOwn = (data: Node): boolean => withSidecars.has(data.name) || holdsMetadata(pairer, data);
  const unpaired = pairer
    .pair(headers, hasOwn)
    .filter(({ node }) => isHeader(node) && !pairer.pairByPathname(node));
  // Headers with a fork go first, since each makes an orphan that a header without a fork can then join.
  const isLate = ({ node, readings: [match] }: Candidate): boolean =>
    readHints(node, match?.style).forkless === true || pairer.index.exact(match?.dataName ?? '').length > 0;
  const late = new Set(unpaired.filter(isLate));
  for (const header of unpaired) if (!late.has(header)) pairer.keepUnpaired(header);
  attachSidecars(pairer, sidecars);
  for (const header of late) pairer.keepUnpaired(header);
  if (late.size > 0) attachToStayingHeaders(pairer, sidecars);
  if (headers.length === candidates.length) return;
  for (const header of candidates) if (!isHeader(header.node, true)) attachEmptyHeader(pairer, header, all);
}

/** With `isWanted`, only the pairings that hold a wanted file are found, and few other files are opened. */
export function pairFolder(contents: FolderContents, isWanted?: (node: Node) => boolean): Pairing[] {
  const { nodes, sidecarFolders = [], choices } = contents;
  const sidecars = findSidecars(nodes, sidecarFolders, choices);
  const pairer = new Pairer(contents, findCandidates(contents, sidecars));
  const wants = isWanted && withOwners(isWanted, pairer, sidecars);
  pairHeaders(pairer, wants ? relevant(pairer, wants) : pairer.candidates, sidecars, choices?.all === true);

  const searchesAll = !wants || nodes.length <= SEARCH_LIMIT;
  nodes.forEach((node) => {
    if (node.name.endsWith(OVERRULED_SUFFIX) && node.kind === 'file' && !node.member?.literal)
      pairer.pairingOf(node).opaque = true;
    else if (node.stays) Object.assign(pairer.pairingOf(node), node.stays);
    const mayBeHeader =
      !node.claimed && !node.member?.literal && !pairer.pairings.has(node) && !isEnclosedName(node.name);
    if (mayBeHeader && (searchesAll || wants(node)) && isHeader(node)) pairer.pairByPathname(node);
  });
  nodes.forEach((node) => {
    if (!node.claimed && (wants?.(node) ?? true)) pairer.pairingOf(node);
  });

  const styles = headerConventions().map(({ style }) => style);
  const precedence = ({ style }: { style: string }): number =>
    styles.includes(style) ? styles.indexOf(style) : styles.length;
  const pairings = [...pairer.pairings.values()].filter(
    (pairing) => !isWanted || nodesOf(pairing).some(isWanted),
  );
  for (const { headers } of pairings)
    if (headers.length > 1) headers.sort((a, b) => precedence(a) - precedence(b));
  return pairings.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
}

export function nodesOf({ data, headers, attributeFiles }: Pairing): Node[] {
  const nodes = data ? [data] : [];
  for (const { node } of headers) nodes.push(node);
  for (const { node } of attributeFiles ?? []) nodes.push(node);
  return nodes;
}
