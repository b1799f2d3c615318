// Manifests and bags in the window: those that are dropped, and those that are saved before a replace.
import { basename, dirname, join } from 'node:path';
import type { Proof } from '../../../shared/ipc/queue-channels';
import type { JobEvent } from '../../../shared/model/job';
import type { ConvertOptions } from '../../../shared/model/options';
import { Control } from '../../engine/control';
import { toFailure } from '../../engine/failure';
import { callOnce } from '../../engine/in-thread';
import { isBag } from '../../engine/manifest/bag';
import { isManifest } from '../../engine/manifest/read-manifest';
import { statIfReachable } from '../../platform/files';

const EXTENSION = '.manifest';

export const isFolder = (path: string): boolean => statIfReachable(path)?.isDirectory() === true;

/** A manifest does not record where its folder lay, but `Share.manifest` is likely that of a `Share` beside it. */
function likelyFolder(manifest: string): string | undefined {
  const stem = basename(manifest).replace(/(\.manifest)?(\.jsonl?|\.txt)?$/, '');
  return [stem, stem.replace(/ \d+$/, '')]
    .filter(Boolean)
    .map((name) => join(dirname(manifest), name))
    .find(isFolder);
}

/** Empty unless the drop holds only bags and manifests, or one manifest and its folder. */
export function proofsAmong(paths: readonly string[]): Proof[] {
  const [path, folder] = paths.length === 2 ? [paths.find(isManifest), paths.find(isFolder)] : [];
  if (path && folder && !isBag(folder)) return [{ path, folder, isBag: false }];
  if (!paths.every((each) => isBag(each) || isManifest(each))) return [];
  return paths.map((each) => {
    // A bag's own manifest stands for the bag.
    const bag = [each, dirname(each)].find(isBag);
    return bag ? { path: bag, isBag: true } : { path: each, isBag: false, folder: likelyFolder(each) };
  });
}

function freeName(place: string, folder: string): string {
  for (let number = 1; ; number++) {
    const path = join(place, `${basename(folder) || 'Disk'}${number > 1 ? ` ${number}` : ''}${EXTENSION}`);
    if (!statIfReachable(path)) return path;
  }
}

/** Some proofs, which are written or verified one after the other. */
export class Proofs {
  private control = new Control();
  /** How many items of the one at work have been read. */
  count = 0;

  constructor(
    readonly all: Proof[],
    private readonly onChange: () => void,
  ) {}

  /** Saves a manifest of each folder in `place`. */
  async record(folders: readonly string[], place: string, options: ConvertOptions): Promise<void> {
    for (const folder of folders) {
      const path = freeName(place, folder);
      await callOnce('record', [folder, path, options, this.control.buffer], this.onEvent);
      this.all.push({ path, folder, isBag: false });
    }
  }

  /** Takes each that has no verdict yet and knows its folder. It never rejects. */
  async verify(): Promise<void> {
    this.cancel();
    const control = (this.control = new Control());
    for (const proof of this.all) {
      if (proof.result || proof.error || !(proof.isBag || proof.folder)) continue;
      this.count = 0;
      const outcome = await callOnce('verify', [proof.path, proof.folder, control.buffer], this.onEvent).then(
        (result) => ({ result }),
        (error: unknown) => ({ error: toFailure(error) }),
      );
      if (control.cancelled) return;
      Object.assign(proof, outcome);
      this.onChange();
    }
  }

  setFolder(manifest: string, folder: string): Promise<void> {
    const index = this.all.findIndex(({ path }) => path === manifest);
    if (index >= 0) this.all[index] = { path: manifest, folder, isBag: false };
    this.onChange();
    return this.verify();
  }

  get isCancelled(): boolean {
    return this.control.cancelled;
  }

  cancel(): void {
    this.control.cancel();
  }

  private readonly onEvent = (event: JobEvent): void => {
    if (event.type === 'scanning') this.count = event.found;
    this.onChange();
  };
}
