import { basename } from 'node:path';
import type { ItemResult } from '../../../shared/model/job';
import { isWithin } from '../../engine/paths';
import { Folder } from './folder';
import { parentOf, TableRow } from './row';

function impliedResult(source: string, { to }: Pick<ItemResult, 'to'>): ItemResult {
  const sizes = { dataBytes: 0, resourceBytes: 0 };
  const [name, status] = [basename(source), 'unchanged' as const];
  return {
    source,
    name,
    kind: 'folder',
    from: 'plain',
    to,
    status,
    inputs: [],
    outputs: [],
    notices: [],
    ...sizes,
  };
}

function newTop(): Folder {
  return new Folder(new TableRow(0, impliedResult('', { to: 'double' }), '', 0), true);
}

/** Files the rows under their folders, from each added path down. They may come in any order. */
export class FolderTree {
  /** Holds the added paths, and is not shown. */
  top = newTop();
  private folders = new Map<string, Folder>();
  /** While the tree is rebuilt, the folders that it had. Each hands on its id and whether it is open. */
  private earlier: Map<string, Folder> | undefined;

  constructor(
    private readonly rowOf: (source: string) => TableRow | undefined,
    private readonly newId: () => number,
  ) {}

  folderAt(path: string): Folder | undefined {
    return this.folders.get(path);
  }

  allFolders(): Iterable<Folder> {
    return this.folders.values();
  }

  add(row: TableRow): void {
    const { source, kind } = row.result;
    const folder = this.folders.get(source);
    if (folder) Object.assign(folder, { row, isImplied: false });
    else if (kind === 'folder') this.addFolder(row, false);
    else this.holderOf(row).addRow(row);
  }

  noteChange(row: TableRow): void {
    this.holderOf(row).noteChange();
  }

  rebuild(rows: readonly TableRow[]): void {
    this.earlier = this.folders;
    this.folders = new Map();
    this.top = newTop();
    for (const row of rows) this.add(row);
    this.earlier = undefined;
  }

  private addFolder(row: TableRow, isImplied: boolean): Folder {
    const folder = new Folder(row, isImplied);
    folder.isOpen = this.earlier?.get(row.result.source)?.isOpen ?? true;
    this.holderOf(row).addFolder(folder);
    this.folders.set(row.result.source, folder);
    return folder;
  }

  private holderOf({ result, root, addedIn }: TableRow): Folder {
    // When only its header was added, the item lies beside the added path and not under it.
    if (result.source === root || !isWithin(result.source, root)) return this.top;
    const path = parentOf(result);
    const known = this.folders.get(path);
    if (known) return known;

    // A container is a file until its first member comes.
    const container = this.rowOf(path);
    if (container) this.holderOf(container).dropRow(container);
    if (container) return this.addFolder(container, false);
    const id = this.earlier?.get(path)?.row.id ?? this.newId();
    return this.addFolder(new TableRow(id, impliedResult(path, result), root, addedIn), true);
  }
}
