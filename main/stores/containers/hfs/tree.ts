// Members, which come as paths, as the tree of a volume.
import type { NewFolder, NewItem } from '../../../../shared/formats/hfs/write/catalog';
import { bareFolder, type ItemFacts } from '../../../../shared/formats/volume/volume';
import type { ConvertOptions } from '../../../../shared/model/options';
import { bytesOfName } from './names';

export class VolumeTree {
  private readonly folders = new Map<string, NewFolder>();

  constructor(private readonly options: ConvertOptions) {}

  /** `path` starts with the volume's name. A folder that is no member, or has failed, takes these dates. */
  folderAt(path: readonly string[], dates?: Pick<ItemFacts, 'created' | 'modified'>): NewFolder {
    const key = path.join(':');
    let folder = this.folders.get(key);
    if (folder) return folder;
    const name = bytesOfName(path.at(-1) ?? '', this.options);
    folder = { kind: 'folder', facts: { ...bareFolder(name, dates).facts, name }, children: [] };
    this.folders.set(key, folder);
    if (path.length > 1) this.folderAt(path.slice(0, -1), dates).children.push(folder);
    return folder;
  }

  add(path: readonly string[], item: NewItem): void {
    const { created, modified } = item.facts;
    if (item.kind === 'folder') this.folderAt(path, { created, modified }).facts = item.facts;
    else this.folderAt(path.slice(0, -1), { created, modified }).children.push(item);
  }
}
