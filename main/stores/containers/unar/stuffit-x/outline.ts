// What Twofork has to know of a StuffIt X archive, and lsar does not say.
import type { ByteRange } from '../../../../../shared/model/bytes';
import { TwoforkError } from '../../../../../shared/model/errors';
import { ALGORITHM, ATTRIBUTE, ELEMENT, type Element, elementsOf, FORK } from './elements';

export interface Outline {
  /** Missing unless the archive has exactly one. */
  catalog?: Element;
  /** How many files and folders it declares. */
  items: number;
  /** How many of its two forks each file has, by its id. */
  forkCounts: Map<number | undefined, number>;
  /** Forks that are neither data nor resources, which unar passes over in silence. */
  otherForks: number;
  isEncrypted: boolean;
}

/** A damaged archive is outlined as far as it goes, and unar then reports the damage. */
export function outlineOf(archive: ByteRange, checkpoint: () => void): Outline {
  const outline: Outline = { items: 0, forkCounts: new Map(), otherForks: 0, isEncrypted: false };
  let catalogs = 0;
  try {
    for (const element of elementsOf(archive)) {
      checkpoint();
      const { type, kind = FORK.data, attributes, algorithms } = element;
      if (type === ELEMENT.file || type === ELEMENT.folder) outline.items++;
      if (type === ELEMENT.fork && kind > FORK.resource) outline.otherForks++;
      else if (type === ELEMENT.fork) {
        const owner = attributes.get(ATTRIBUTE.owner);
        outline.forkCounts.set(owner, (outline.forkCounts.get(owner) ?? 0) + 1);
      }
      if (type === ELEMENT.catalog) outline.catalog = ++catalogs === 1 ? element : undefined;
      if (type === ELEMENT.catalog || type === ELEMENT.stream)
        outline.isEncrypted ||= algorithms.has(ALGORITHM.cipher);
    }
  } catch (error) {
    if (!(error instanceof TwoforkError && error.code === 'damaged')) throw error;
  }
  return outline;
}
