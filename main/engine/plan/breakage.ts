// What stops working when a file changes its name: symbolic links, bundles and repositories.
import { basename, dirname, relative } from 'node:path';
import type { JobRequest, Notice } from '../../../shared/model/job';
import { conventionOf } from '../../stores/sidecar-paths';
import { ancestry, isWithin } from '../paths';
import { type Item, type OpenedContainer, partsOf } from '../scan/item';
import { LinkIndex } from './link-index';

/** Folders that a program takes as one thing, and finds its way through by fixed names. */
const BUNDLE =
  /.\.(?:app|appex|action|bundle|component|dext|driver|dsym|framework|kext|mdimporter|mpkg|osax|pkg|plugin|prefpane|qlgenerator|saver|scptd|service|systemextension|vst3?|wdgt|workflow|xctest|xpc|band|fcpbundle|imovielibrary|key|logicx|musiclibrary|nib|numbers|pages|photoslibrary|playground|rtfd|scriv|sparsebundle|xcarchive|xcassets|xcframework|xcodeproj|xcworkspace)$/i;
/** Where version control keeps its own files. A bare Git repository only ends in `.git`. */
const REPOSITORY = /^(?:\.hg|\.svn|\.bzr|\.jj|\.pijul|_darcs|CVS)$|\.git$/;

/** What the plan is about to do with an item. */
export interface Change {
  /** Its name on disk from now on. */
  name: string;
  /** That is the name that it had before it was wrapped or respelled. */
  isOwnName: boolean;
  /** The style of the header that it gets. */
  header?: string;
  /** It goes whole into an archive. */
  isArchived: boolean;
}

const asLoss = (what: string): Notice => ({ code: 'loss', message: `Breaks ${what}.` });
const asNote = (what: string): Notice => ({
  code: 'note',
  message: `In the output, this breaks ${what}.`,
  once: true,
});

export function structureAt(folder: string): { what: string; isRepository: boolean } | undefined {
  for (const path of ancestry(folder)) {
    const name = basename(path);
    if (REPOSITORY.test(name)) return { what: `the repository folder "${name}"`, isRepository: true };
    if (BUNDLE.test(name)) return { what: `the bundle "${name}"`, isRepository: false };
  }
  return undefined;
}

export class Breakage {
  readonly links: LinkIndex;
  private readonly inPlace: boolean;
  private structure?: { folder: string; found: ReturnType<typeof structureAt> };

  constructor(private readonly request: Pick<JobRequest, 'destination'> & Partial<JobRequest>) {
    this.inPlace = request.destination.mode === 'replace';
    this.links = new LinkIndex(request.paths ?? [], this.inPlace);
  }

  /** Losses where the source goes, and notes where only the output is affected. */
  of(item: Item, change: Change, replaces: boolean): Notice[] {
    const { source, location } = item;
    const isRenamed = change.name !== location.name;
    const broken = isRenamed && !change.isArchived ? this.byLinks(source, 'its name') : [];
    if (change.isArchived && replaces) broken.push(...this.byLinks(source, 'its place', source));
    broken.push(...this.inStructure(item, change, isRenamed));
    if (replaces) broken.push(...this.byLeavingSidecars(item, change));
    return broken.map(replaces ? asLoss : asNote);
  }

  /** In place, a container goes once its members are out. */
  ofRemoving({ path }: OpenedContainer): Notice[] {
    const needed = `"${basename(path)}"`;
    const structure = this.structureOf(dirname(path));
    const broken = [
      ...this.byLinks(path, needed),
      ...(structure ? [`${structure.what}, which needs ${needed}`] : []),
    ];
    return broken.map(asLoss);
  }

  private structureOf(folder: string): ReturnType<typeof structureAt> {
    if (this.structure?.folder !== folder) this.structure = { folder, found: structureAt(folder) };
    return this.structure.found;
  }

  /** Links that lie inside `goingAlong` are not counted. */
  private byLinks(path: string, needed: string, goingAlong?: string): string[] {
    const links = this.links.through(path).filter((link) => !goingAlong || !isWithin(link, goingAlong));
    const [first] = links;
    if (first === undefined) return [];
    const shown = relative(dirname(path), first);
    const others = links.length > 1 ? ` and ${links.length - 1} more` : '';
    return [`the symbolic link "${shown}"${others}, which ${others ? 'need' : 'needs'} ${needed}`];
  }

  private inStructure({ source, kind, location }: Item, change: Change, isRenamed: boolean): string[] {
    if (kind === 'folder' && isRenamed && !change.isOwnName) {
      // A bundle may have any name, as long as it keeps its extension, and it survives in an archive.
      if (REPOSITORY.test(location.name) && (this.inPlace || !change.isArchived))
        return [`the repository folder "${location.name}", which needs its name`];
      if (BUNDLE.test(location.name) && !BUNDLE.test(change.name) && !change.isArchived)
        return [`the bundle "${location.name}", which needs its extension`];
    }
    const structure = this.structureOf(dirname(source));
    if (!structure) return [];
    const isInJob =
      this.inPlace || this.request.paths?.some((path) => path !== source && isWithin(source, path));
    if (isRenamed && !change.isOwnName && isInJob)
      return [`${structure.what}, which finds its files by their names`];
    // Git takes every file under refs/ for a branch or a tag, unless its name starts with a dot.
    const convention = change.header === undefined ? undefined : conventionOf(change.header);
    const addsVisibleFile =
      convention &&
      !convention.folder &&
      !convention.headerName(change.name).startsWith('.') &&
      !location.headers.some(({ style }) => style === change.header);
    return structure.isRepository && addsVisibleFile && isInJob
      ? [`${structure.what}, which would take a header for a file of its own`]
      : [];
  }

  private byLeavingSidecars({ location }: Item, { header, name }: Change): string[] {
    // A watched folder's rounds name a few files each, and must not search the whole tree for this.
    if (this.request.only) return [];
    const staying =
      name === location.name ? location.headers.find(({ style }) => style === header)?.path : undefined;
    return partsOf(location)
      .filter((path) => path !== location.path && path !== staying)
      .flatMap((path) => this.byLinks(path, `"${basename(path)}"`));
  }
}
