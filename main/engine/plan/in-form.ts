// Whether a file is already stored the way that a target would store it.
import { basename } from 'node:path';
import { isHostMark } from '../../../shared/model/host-marks';
import type { ConvertOptions } from '../../../shared/model/options';
import type { Volume } from '../../platform/platform';
import type { Stored } from '../../stores/read';
import type { Companion, FileLayout, Location } from '../../stores/store';
import { predictOverflow } from '../volumes';

function hasCompanions(stored: Stored, location: Location, companions: Companion[]): boolean {
  const own = (location.attributeFiles ?? []).filter(({ sharedBy }) => !sharedBy);
  const present = [...location.headers, ...own].filter(({ path }) => !stored.overruled.includes(path));
  const matches = ({ path, role }: Companion): boolean =>
    present.some(
      (file) =>
        basename(file.path) === basename(path) &&
        ('style' in role
          ? 'style' in file && file.style === role.style && !file.empty
          : 'suffix' in file && file.suffix === role.suffix),
    );
  return present.length === companions.length && companions.every(matches);
}

export function isInForm(
  stored: Stored,
  location: Location,
  layout: FileLayout,
  options: ConvertOptions,
  volume: Volume,
): boolean {
  const [main] = stored.parts;
  if (!main || location.path === undefined || layout.stream || stored.needsRewriting) return false;
  const sidecars = stored.parts.slice(1).map(({ layout }) => layout);
  if (layout.acceptsAsItIs?.(stored.from, [...stored.attributes.keys()], sidecars)) return true;
  const wanted = layout.attributes ?? new Map();
  // The host puts its marks back on whatever file is there.
  const unwanted = [...stored.attributes.keys()].filter((name) => !wanted.has(name) && !isHostMark(name));
  if (unwanted.length > 0 || (main.role === 'data') === (layout.body !== undefined)) return false;

  const missing = new Map([...wanted].filter(([name]) => !stored.attributes.has(name)));
  if (missing.size > 0) {
    const tooBig = predictOverflow(wanted, volume, location.kind);
    if (options.ifTooBig === 'fail' || [...missing.keys()].some((name) => !tooBig.has(name))) return false;
  }
  const companions = missing.size > 0 ? layout.overflow?.(missing) : layout.companions;
  if (!companions || !hasCompanions(stored, location, companions)) return false;
  const written = stored.parts.find(({ layout, path }) => layout && !stored.overruled.includes(path));
  return !written?.layout || (layout.matches?.(written.layout) ?? true);
}
