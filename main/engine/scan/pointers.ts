// A named file that only points to a container beside it stands for that container. In a folder, each is itself.
import type { Notice } from '../../../shared/model/job';
import { isPlaceholder } from '../../platform/placeholders';
import { containerKinds } from '../../stores/formats';
import type { Item } from './item';
import { NameIndex } from './name-index';
import { lookInto, type Node } from './node';
import type { FolderContents, Pairing } from './pairer';
import type { Position, Scan } from './scan';
import { pairingItems } from './walk';

const isAtHand = (node: Node): boolean => node.kind === 'file' && !isPlaceholder(node.source);

const indexes = new WeakMap<FolderContents, NameIndex>();

/** Only a plain file in the same folder, so that what a pointer says never leads anywhere else. */
function fileNamed(name: string, contents: FolderContents): Node | undefined {
  const index = indexes.get(contents) ?? new NameIndex(contents.nodes);
  indexes.set(contents, index);
  return index.exact(name).find(isAtHand) ?? index.loose(name).find(isAtHand);
}

/** Undefined unless the file is a pointer. `taken` has the paths that the job reads anyway, and gains the one that this opens. */
export async function itemsThroughPointer(
  scan: Scan,
  pairing: Pairing,
  contents: FolderContents,
  at: Position,
  taken: Set<string>,
): Promise<Item[] | undefined> {
  const { data } = pairing;
  if (!data || !isAtHand(data)) return undefined;
  const [pointed] =
    lookInto(data, (content) =>
      containerKinds().flatMap((kind) => {
        const names = kind.pointer?.namesIn(content) ?? [];
        return names.length > 0 ? [{ kind, names }] : [];
      }),
    ) ?? [];
  if (!pointed) return undefined;

  let items: Item[] | undefined;
  const notices: Notice[] = [];
  for (const name of pointed.names) {
    const file = fileNamed(name, contents);
    if (file && taken.has(file.source)) continue;
    const found = file && lookInto(file, (content) => pointed.kind.recognise(content, file.name));
    const start = `It is the ${pointed.kind.pointer?.title} of "${file?.name ?? name}"`;
    const unread = (rest: string): number => notices.push({ code: 'unread', message: `${start}, ${rest}` });
    if (found?.instead) unread(`${found.what}, which Twofork does not read. ${found.instead}`);
    else if (found && !scan.open) {
      const message = `${start}, ${found.what}, which was not opened. Add --open to read the files in it.`;
      notices.push({ code: 'unread', message, remedy: { open: true } });
    } else if (!scan.open) continue;
    else if (!file) unread('and there is no such file beside it. Name that file itself.');
    else if (!found) unread('which does not start with a Macintosh volume.');
    else if (items) unread('too, which was not opened. Name that file itself.');
    else {
      taken.add(file.source);
      // Its members go by the path that the user gave, which says nothing of whether an earlier listing still holds.
      const container = { name: file.name, data: { ...file, source: data.source }, headers: [] };
      items = await pairingItems({ ...scan, opened: undefined }, container, contents, at, true);
    }
  }
  items ??= await pairingItems(scan, pairing, contents, at, false);
  if (items[0] && notices.length > 0) (items[0].notices ??= []).push(...notices);
  return items;
}
