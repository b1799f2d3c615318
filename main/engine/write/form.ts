// Whether a file is already stored the way that a target would store it.
import { basename } from 'node:path';
import { EntryId } from '../../../shared/model/mac-file';
import { type ConvertOptions, TARGET_FAMILIES } from '../../../shared/model/options';
import type { Volume } from '../../platform/platform';
import { isMacosHeader } from '../../stores/pair';
import type { Part, Stored } from '../../stores/read';
import type { Companion, Laid, Location } from '../../stores/store';
import { predictOverflow } from '../volumes';

function hasGeneration({ layout }: Part, { header }: ConvertOptions): boolean {
  return layout?.dialect.generation === header && !layout.littleEndian;
}

function isMacosShaped({ layout }: Part): boolean {
  const [first, second, third] = layout?.descriptors ?? [];
  return first?.id === EntryId.finderInfo && second?.id === EntryId.resourceFork && !third;
}

function hasCompanions(stored: Stored, location: Location, companions: Companion[]): boolean {
  const present = [
    ...location.headers.filter(({ path }) => !stored.overruled.includes(path)),
    ...(location.attributeFiles ?? []),
  ];
  const matches = ({ path, role }: Companion): boolean =>
    present.some(
      (file) =>
        basename(file.path) === basename(path) &&
        (!('style' in role) || ('style' in file && file.style === role.style)),
    );
  return present.length === companions.length && companions.every(matches);
}

export function isInForm(
  stored: Stored,
  location: Location,
  laid: Laid,
  options: ConvertOptions,
  volume: Volume,
): boolean {
  const [main] = stored.parts;
  if (!main || location.path === undefined || laid.stream) return false;
  if (laid.body) {
    return (
      main.role === 'single' &&
      stored.parts.length === 1 + stored.overruled.length &&
      stored.attributes.size === 0 &&
      hasGeneration(main, options)
    );
  }
  if (main.role !== 'data') return false;

  const wanted = laid.attributes ?? new Map();
  const missing = new Map([...wanted].filter(([name]) => !stored.attributes.has(name)));
  if (wanted.size - missing.size !== stored.attributes.size) return false;
  if (missing.size > 0) {
    const tooBig = predictOverflow(wanted, volume);
    if (options.ifTooBig === 'fail' || [...missing.keys()].some((name) => !tooBig.has(name))) return false;
  }
  const companions = missing.size > 0 ? laid.overflow?.(missing) : laid.companions;
  if (!companions || !hasCompanions(stored, location, companions)) return false;

  const header = stored.parts.find(({ role, path }) => role === 'header' && !stored.overruled.includes(path));
  if (!header || laid.attributes || TARGET_FAMILIES[options.to] === 'server') return true;
  return hasGeneration(header, options) && (!isMacosHeader(options) || isMacosShaped(header));
}
