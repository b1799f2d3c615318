// Finds a folder's sidecars that are no AppleDouble headers, by asking each format that has any.
import type { ReadingChoices } from '../../../shared/model/options';
import type { FolderListing, FoundSidecar, SidecarFolder, Sidecars } from '../../stores/format';
import { derived } from '../../stores/formats';
import { isFolderNamed } from '../../stores/sidecar-paths';
import { NameIndex } from './name-index';
import { lookInto, type Node, sidecarsIn } from './tree-node';

export interface Sidecar extends FoundSidecar<Node> {
  format: string;
  /** Its layout is recognised and not read, so it stays an ordinary file. */
  unread: boolean;
  /** For a shared one: how many data files it serves. */
  sharedBy?: number;
}

/** Layouts that are recognised but not read come first, so that no other layout takes their files for its own. */
const layouts = derived((all) =>
  all
    .flatMap(({ id, sidecars }) => (sidecars ? [{ id, sidecars }] : []))
    .sort((a, b) => Number(a.sidecars.read !== undefined) - Number(b.sidecars.read !== undefined)),
);

/** The files in those of `folders` that are of this kind. */
export function filesIn(kind: SidecarFolder, folders: readonly Node[]): Node[] {
  return folders
    .filter(({ name }) => isFolderNamed(kind, name))
    .flatMap(sidecarsIn)
    .filter((node) => node.kind === 'file');
}

function mayBeHere({ folders: kinds = [], mayBeNamed }: Sidecars, nodes: Node[], folders: Node[]): boolean {
  return (
    folders.some(({ name }) => kinds.some((kind) => isFolderNamed(kind, name))) ||
    (mayBeNamed !== undefined && nodes.some(({ name }) => mayBeNamed(name)))
  );
}

/** `folders` are the sidecar folders among `nodes`' siblings. Nothing is claimed yet. */
export function findSidecars(nodes: Node[], folders: Node[], choices: ReadingChoices = {}): Sidecar[] {
  const present = layouts().filter(({ sidecars }) => mayBeHere(sidecars, nodes, folders));
  if (present.length === 0) return [];
  const uses = new Map<Node, number>();
  const isFree = (node: Node): boolean => !node.claimed && !node.member?.literal && !uses.has(node);
  const index = new NameIndex(nodes);
  return present.flatMap(({ id: format, sidecars }) => {
    const listing: FolderListing<Node> = {
      children: nodes.filter(isFree),
      choices,
      filesIn: (kind) => filesIn(kind, folders).filter(isFree),
      find(name) {
        const [exact] = index.exact(name);
        const loose = exact ? [exact] : index.loose(name);
        return loose.length === 1 ? loose[0] : undefined;
      },
      look: lookInto,
      isDamaged: ({ member }) => Boolean(member?.damage?.length || member?.error),
    };
    const found = [...sidecars.find(listing)].filter(({ file }) => file.kind === 'file');
    for (const { file } of found) uses.set(file, (uses.get(file) ?? 0) + 1);
    return found.map((each) => ({
      ...each,
      format,
      unread: !sidecars.read,
      sharedBy: each.shared ? uses.get(each.file) : undefined,
    }));
  });
}
