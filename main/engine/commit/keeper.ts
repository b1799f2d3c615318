// Finds each original a place on its own volume, so that keeping it is one rename.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { close, createNew, removeIfPresent, statIfPresent, systemPath } from '../../platform/files';
import { KEPT_FOLDER } from '../own-files';
import { ancestry, childPath, isWithin } from '../paths';

export const ORIGINALS_IN_BATCH = 'originals';
const FILES_PER_FOLDER = 2000;

export class Keeper {
  private readonly places = new Map<string, string>();
  private readonly made = new Set<string>();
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
    if (this.reachesHome(folder, device)) return childPath(this.batch.folder, ORIGINALS_IN_BATCH);
    let highest = folder;
    for (const ancestor of ancestry(folder)) {
      if (!isWithin(ancestor, top) || fs.statSync(systemPath(ancestor)).dev !== device) break;
      highest = ancestor;
    }
    const shared = childPath(highest, KEPT_FOLDER);
    if (statIfPresent(shared)?.isSymbolicLink()) throw Object.assign(new Error(shared), { code: 'ELOOP' });
    fs.mkdirSync(systemPath(shared), { recursive: true });
    return childPath(shared, this.batch.id);
  }

  /** `workFolder` is the item's output folder, which the journal already lists. */
  placeFor(path: string, device: number, workFolder: string, top: string): string {
    const key = `${device}:${top}`;
    let place = this.places.get(key);
    if (place === undefined) {
      const isBeside = fs.statSync(systemPath(workFolder)).dev === device;
      this.places.set(key, (place = this.findPlace(isBeside ? workFolder : dirname(path), top, device)));
    }
    const folder = childPath(place, `${this.lane}-${Math.floor(this.count / FILES_PER_FOLDER)}`);
    if (!this.made.has(folder)) fs.mkdirSync(systemPath(folder), { recursive: true, mode: 0o700 });
    this.made.add(folder);
    // The name is only a help to someone looking through the folder; the journal has the real one.
    return childPath(
      folder,
      `${this.count++}-${basename(path)
        .replace(/[^\w.-]/g, '_')
        .slice(0, 80)}_`.replace(/(?<!\.)_$/, ''),
    );
  }
}
