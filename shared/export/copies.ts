// What the job, the previews and the library ask of the table of converters.
import type { Resource } from '../formats/resource-fork/resource';
import { decodeName } from '../model/encodings';
import { listAlone, type Listed, listResource, type Source } from './converter';
import { CONVERTERS } from './converters';
import { reasonByKind } from './no-copy';

const BY_RESOURCE_TYPE = new Map(CONVERTERS.flatMap(({ resources = {} }) => Object.entries(resources)));

/** The usable copies of a whole file, the main one first. Empty when it has none. */
export function fileCopies(source: Source): Listed[] {
  if (reasonByKind(source)) return [];
  return listAlone('this file', () => {
    for (const converter of CONVERTERS) {
      const listed = converter.file?.(source);
      if (listed) return listed;
    }
    return [];
  });
}

export function hasConverter(resourceType: string): boolean {
  return BY_RESOURCE_TYPE.has(resourceType);
}

/** The usable copies of one of `source.resources`, named like `PICT 128 Splash.png`. */
export function resourceCopies(resource: Resource, source: Source): Listed[] {
  const convert = BY_RESOURCE_TYPE.get(resource.type);
  if (!convert || (resource.data.length === 0 && !resource.damaged)) return [];
  const name = resource.name && decodeName(resource.name, source.options.encoding).trim();
  const stem = [resource.type.trim(), resource.id, ...(name ? [name] : [])].join(' ');
  return listResource(resource, () => convert(resource, source, stem));
}
