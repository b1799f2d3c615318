// Which copy of a file's metadata wins where they disagree. docs/pairs.md states the order.
import type { Stats } from 'node:fs';
import { sameTime } from '../../shared/model/dates';
import { copyMetadata } from '../../shared/model/mac-file';
import type { ReadingChoices } from '../../shared/model/options';
import type { Layer } from './layers';
import { mergeInto, recordsConflict } from './merge';

type Times = Pick<Stats, 'mtimeMs' | 'ctimeMs'>;

/** Changes that are closer than this may be steps of one save, whose order means nothing. */
const ONE_SAVE_MS = 1000;
/** Likewise for a copy, which gives all of its files new change times. */
const ONE_COPY_MS = 60_000;

/**
 * Attributes have no date. Setting one moves the file's change time, but so does copying the file, and then only
 * the modification times still tell.
 */
export function isHeaderNewer(header: Times, data: Times): boolean {
  if (header.mtimeMs > data.ctimeMs) return true;
  const wasCopied = !sameTime(header.mtimeMs, header.ctimeMs);
  if (data.ctimeMs - header.ctimeMs > (wasCopied ? ONE_COPY_MS : ONE_SAVE_MS)) return false;
  return header.mtimeMs > data.mtimeMs && !sameTime(header.mtimeMs, data.mtimeMs);
}

/** An earlier conversion has decided against it: the others hold each value on which it disagrees, as a loser. */
function hasLost(layer: Layer, layers: readonly Layer[]): boolean {
  const [first, ...rest] = layers.filter((other) => other !== layer);
  if (!first) return false;
  const merged = copyMetadata(first.metadata);
  for (const other of rest) mergeInto(merged, other.metadata);
  const known = merged.attributes.size;
  return mergeInto(merged, layer.metadata).length > 0 && merged.attributes.size === known;
}

/** The winner first. `layers` come with the native attributes first, then the headers in their order. */
export function byPrecedence(
  layers: Layer[],
  data: Times | undefined,
  prefer: ReadingChoices['prefer'] = 'newer',
): Layer[] {
  const isSettled = layers.some(({ metadata }) => recordsConflict(metadata));
  const losers = new Set(isSettled ? layers.filter((layer) => hasLost(layer, layers)) : []);
  const hasNative = layers.some(({ place }) => place === 'attributes');
  const order = (layer: Layer): number[] => {
    const isNative = layer.place === 'attributes';
    const isPreferred = prefer === 'newer' || isNative === (prefer === 'native');
    const isNewer =
      hasNative && prefer === 'newer' && !isNative && data && layer.times && isHeaderNewer(layer.times, data);
    return [Number(!isPreferred), Number(losers.has(layer)), Number(!isNewer)];
  };
  const keys = new Map(layers.map((layer) => [layer, order(layer).join('')]));
  return [...layers].sort((a, b) => Number(keys.get(a)) - Number(keys.get(b)));
}
