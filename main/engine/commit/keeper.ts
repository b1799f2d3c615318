// Finds each original a place on its own volume, so that keeping it is one rename, and describes it there.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { close, createNew, removeIfPresent, statIfPresent, systemPath } from '../../platform/files';
import { makePlace } from './journal/places';
import { KEPT_FOLDER } from '../own-files';
import { ancestry, childPath, isWithin } from '../paths';

export const ORIGINALS_IN_BATCH = 'originals';
const FILES_PER_FOLDER = 2000;

export class Keeper {
  private readonly places = new Map<string, string>();
  private readonly made = new Set<string>();
  private near?: { folder: string; place: string };
  private count = 0;

  constructor(
    private readonly batch: { id: string; folder: string },
    private readonly lane: string,
    private readonly temporaryPath: (folder: string) => string,
  ) {}

  /** Two mounts of one volume have the same device number, and still refuse a rename between them. */
  private reachesHome(folder: string, device: number): boolean {
    if (fs.statSync(this.batch.folder).dev !== device) return false;
    const probe = this.temporaryPath(folder);
    const landing = childPath(this.batch.folder, basename(probe));
    try {
      close(createNew(probe));
      fs.renameSync(systemPath(probe), landing);
      removeIfPresent(landing);
      return true;
    } catch {
      removeIfPresent(probe);
      return false;
    }
  }

  private findPlace(folder: string, top: string, device: number): string {
    if (this.reachesHome(folder, device)) return this.placeInHistory();
    let highest = folder;
    for (const ancestor of ancestry(folder)) {
      if (!isWithin(ancestor, top) || fs.statSync(systemPath(ancestor)).dev !== device) break;
      highest = ancestor;
    }
    const shared = childPath(highest, KEPT_FOLDER);
    if (statIfPresent(shared)?.isSymbolicLink()) throw Object.assign(new Error(shared), { code: 'ELOOP' });
    return this.make(childPath(shared, this.batch.id));
  }

  private make(place: string): string {
    if (!this.made.has(place)) makePlace(place, this.batch.folder);
    this.made.add(place);
    return place;
  }

  placeInHistory(): string {
    return this.make(childPath(this.batch.folder, ORIGINALS_IN_BATCH));
  }

  /**
   * The folder that takes the originals of this path's volume and tree. `workFolder` is the item's output
   * folder, which the journal already lists.
   */
  private placeOf(path: string, device: number, workFolder: string, top: string): string {
    const key = `${device}:${top}`;
    let place = this.places.get(key);
    if (place === undefined) {
      const isBeside = fs.statSync(systemPath(workFolder)).dev === device;
      place = this.findPlace(isBeside ? workFolder : dirname(path), top, device);
      this.places.set(key, place);
    }
    return place;
  }

  /** The place for saved attributes and descriptions. These are copies, so the history will do if the tree cannot be written to. */
  placeNear(folder: string, top: string): string {
    if (this.near?.folder !== folder) {
      let place: string;
      try {
        place = this.placeOf(folder, fs.statSync(systemPath(folder)).dev, folder, top);
      } catch {
        place = this.placeInHistory();
      }
      this.near = { folder, place };
    }
    return this.near.place;
  }

  /** A new path in a place. Its name is safe on any volume, and is no header's; the index has the real one. */
  pathIn(place: string, original: string): string {
    const folder = childPath(place, `${this.lane}-${Math.floor(this.count / FILES_PER_FOLDER)}`);
    if (!this.made.has(folder)) fs.mkdirSync(systemPath(folder), { recursive: true, mode: 0o700 });
    this.made.add(folder);
    const name = basename(original)
      .replace(/[^\w.-]/g, '_')
      .slice(0, 80);
    return childPath(folder, `${this.count++}-${name}${name.endsWith('.') ? '_' : ''}`);
  }

  placeFor(path: string, device: number, workFolder: string, top: string): string {
    return this.pathIn(this.placeOf(path, device, workFolder, top), path);
  }
}
