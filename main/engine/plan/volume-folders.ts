// Volumes often have one name, and two must never share a folder. So a volume goes into a folder that is there
// already only if all that the folder holds is its own, as after an earlier run on the same disk.
import { groupBy } from '../../../shared/model/group-by';
import { EntryId, type MacFile } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { foldedName } from '../../../shared/naming/all-rules';
import type { NameChoice } from '../../../shared/naming/types';
import { statIfPresent } from '../../platform/files';
import { readStored } from '../../stores/read';
import { wholeDigest } from '../commit/stamp';
import type { Control } from '../control';
import type { ItemSteps, NewFile } from '../kinds/item-steps';
import { childPath } from '../paths';
import { flatten, type Item } from '../scan/item';
import { withOutputScan } from '../scan/list-container';
import { scanRoots } from '../scan/roots';
import { namesAt } from './neighbours';
import type { Planned, Site } from './task';

export interface PlannedVolume extends Planned {
  site: Site;
}

const withoutNumber = (name: string): string => foldedName(name).replace(/[ _~.]?\d+/g, '');

/** What a tree holds, in whatever form. Each file is one line of text, equal for files of one name and content. */
interface Contents {
  /** The dates entry of its top folder, where that has one. */
  dates?: string;
  macFiles: Set<string>;
  plainFiles: Set<string>;
}

/** How much of the folder is the volume's. Undefined when it belongs to something else. */
function overlap(folder: Contents, volume: Contents): number | undefined {
  if (folder.dates !== undefined && folder.dates !== volume.dates) return undefined;
  const isVolumes = (file: string): boolean => volume.macFiles.has(file) || volume.plainFiles.has(file);
  if (![...folder.macFiles].every(isVolumes)) return undefined;
  const shared =
    folder.macFiles.size + [...folder.plainFiles].filter(isVolumes).length + (folder.dates ? 1 : 0);
  // Plain files may have been added since, if only by a file manager. On their own they are someone else's.
  return shared === 0 && folder.plainFiles.size > 0 ? undefined : shared;
}

/** Copies bear no mark of their volume, and disks have files in common. So all of them must be there, and no others. */
function overlapOfCopies({ macFiles, plainFiles }: Contents, volume: Contents): number | undefined {
  const found = [...macFiles, ...plainFiles];
  const isWhole =
    found.length === volume.plainFiles.size && found.every((file) => volume.plainFiles.has(file));
  return isWhole || found.length === 0 ? found.length : undefined;
}

export class VolumeFolders {
  /** By path. Undefined for what is no folder, or is a volume's home in this job already. */
  private readonly folders = new Map<string, Contents | undefined>();

  /** `areWrapped`: the target's files have to be opened to be read. `steps`: the job makes new files of its items. */
  constructor(
    private readonly options: ConvertOptions,
    private readonly areWrapped: boolean,
    private readonly control: Control,
    private readonly steps?: ItemSteps,
  ) {}

  /** The volumes that have a folder already, each with that folder's name. */
  async homesOf(volumes: readonly PlannedVolume[]): Promise<Map<Item, NameChoice>> {
    const homes = new Map<Item, NameChoice>();
    for (const [site, here] of groupBy(volumes, ({ site }) => site)) {
      const namesByStem = groupBy([...namesAt(site).inFolder].sort(), withoutNumber);
      // Namesakes pool their names, since an earlier run may have dealt them out in another order.
      for (const namesakes of groupBy(here, ({ item }) => item.location.name).values()) {
        const choices = namesakes.flatMap(({ task }) => [...(task.occupied ?? []), task.choice]);
        const stems = new Set(choices.map(({ name }) => withoutNumber(name)));
        const names = [...stems].flatMap((stem) => namesByStem.get(stem) ?? []);
        for (const volume of namesakes) {
          const name = await this.homeOf(volume, names);
          if (name === undefined) continue;
          homes.set(
            volume.item,
            choices.find((each) => each.name === name) ?? { name, changed: 'collision' },
          );
        }
      }
    }
    return homes;
  }

  /** The one of these folders that holds the most of the volume, and nothing else. */
  private async homeOf({ item, site, task }: PlannedVolume, names: string[]): Promise<string | undefined> {
    const pathOf = (name: string): string => childPath(site.folder.path, name);
    let own: Contents | undefined;
    let best: { name: string; shared: number } | undefined;
    for (const name of names) {
      const path = pathOf(name);
      if (!this.folders.has(path))
        this.folders.set(
          path,
          statIfPresent(path)?.isDirectory() ? await this.read(path, path, false) : undefined,
        );
      const folder = this.folders.get(path);
      const shared =
        folder &&
        (this.steps ? overlapOfCopies : overlap)(folder, (own ??= await this.contentsOfVolume(item)));
      // An empty folder serves only under a name that the volume would get anyway, as after a cancel.
      const serves = shared || (shared === 0 && task.occupied?.some((each) => each.name === name));
      if (serves && shared > (best?.shared ?? -1)) best = { name, shared };
    }
    if (best) this.folders.set(pathOf(best.name), undefined);
    return best?.name;
  }

  /** All of it, even where the job takes only a part. */
  private async contentsOfVolume(volume: Item): Promise<Contents> {
    const { container, source } = volume;
    return (
      (container?.partial && (await this.read(container.path, source, true))) || this.contentsOf(volume, true)
    );
  }

  /** Scans `path` for the folder with this source. */
  private read(path: string, source: string, isVolume: boolean): Promise<Contents | undefined> {
    const { options, control } = this;
    return withOutputScan({ encoding: options.encoding, control }, async (scan) => {
      Object.assign(scan, { open: isVolume, unpack: isVolume || this.areWrapped });
      const groups = await scanRoots(scan, { paths: [path] });
      const top = flatten(groups.flatMap(({ items }) => items)).find((item) => item.source === source);
      return top?.children && this.contentsOf(top, isVolume);
    });
  }

  /** A line for each copy that a volume's file gives, or for a folder's file as the copy that it may be. */
  private copiesOf(file: MacFile, isVolume: boolean): string[] {
    const { checkpoint } = this.control;
    const made = isVolume ? this.steps?.filesOf(file, this.options, { unread: false }).files : undefined;
    const copies: NewFile[] = made ?? [{ name: file.name, content: () => file.dataFork }];
    return copies.flatMap(({ name, content }) => {
      // A file manager adds hidden files of its own.
      if (name.startsWith('.')) return [];
      try {
        // Only the letters count, since a name may have been numbered or fitted to the disk.
        return `${foldedName(name).replace(/\P{L}/gu, '')}/${wholeDigest(content(), checkpoint)}`;
      } catch (error) {
        checkpoint();
        if (isVolume) return [];
        throw error;
      }
    });
  }

  private contentsOf(top: Item, isVolume: boolean): Contents {
    const { encoding, carry } = this.options;
    const { checkpoint } = this.control;
    const contents: Contents = { macFiles: new Set(), plainFiles: new Set() };
    for (const item of flatten([top]).filter((each) => each === top || each.kind === 'file')) {
      try {
        const { file, close } = readStored(item.location, { encoding });
        try {
          if (item === top) contents.dates = file.entries.get(EntryId.dates)?.join();
          else if (this.steps)
            for (const copy of this.copiesOf(file, isVolume)) contents.plainFiles.add(copy);
          else {
            // Without a carrier, a file that had to be renamed has lost its own name.
            const name = carry ? file.name.normalize().replaceAll('/', ':') : '';
            const forks = [file.dataFork, file.resourceFork].map((fork) => wholeDigest(fork, checkpoint));
            contents[file.plain ? 'plainFiles' : 'macFiles'].add([name, ...forks].join('/'));
          }
        } finally {
          close();
        }
      } catch {
        checkpoint();
        // A file that fails gives no copy.
        if (!this.steps || !isVolume) contents.plainFiles.add(item.source);
      }
    }
    return contents;
  }
}
