// Rows come and go as the list scrolls, so their icons are asked for one at a time, and only while still wanted.
import type { Whereabouts } from '../../shared/details/whereabouts';
import type { IconImage } from '../../shared/formats/icons/icon-image';
import { invoke } from '../common/ipc';

const CACHE_SIZE = 1000;
/** A row that scrolls past sooner than this costs no reading. */
const SETTLE_MS = 60;

interface Wish {
  key: string;
  places: Whereabouts[];
  size: number;
  deliver(image: IconImage | null): void;
}

/** Null for a file that has no icon. The first entry is the least recently used. */
const cache = new Map<string, IconImage | null>();
const wishes = new Set<Wish>();
let isReading = false;

function remember(key: string, image: IconImage | null): void {
  cache.delete(key);
  cache.set(key, image);
  const [oldest] = cache.keys();
  if (cache.size > CACHE_SIZE && oldest !== undefined) cache.delete(oldest);
}

async function grantWishes(): Promise<void> {
  if (isReading) return;
  isReading = true;
  for (const wish of wishes) {
    const { key, places, size } = wish;
    const image = await invoke('details:own-icon', { places, size }).catch(() => undefined);
    // A file that is being replaced cannot be read for a moment.
    if (image !== undefined) remember(key, image);
    if (wishes.delete(wish)) wish.deliver(image ?? null);
  }
  isReading = false;
}

/** Delivers at once from the cache, else later. Returns the function that withdraws the wish. */
export function wishForIcon(wish: Wish): (() => void) | undefined {
  const known = cache.get(wish.key);
  wish.deliver(known ?? null);
  if (known !== undefined) {
    remember(wish.key, known);
    return undefined;
  }
  const timer = setTimeout(() => {
    wishes.add(wish);
    void grantWishes();
  }, SETTLE_MS);
  return () => {
    clearTimeout(timer);
    wishes.delete(wish);
  };
}
