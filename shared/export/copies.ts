// What the job, the previews and the library ask of the table of converters.
import { type Resource, resourceLabel } from '../formats/resource-fork/resource';
import { decodeName } from '../model/encodings';
import { TwoforkError } from '../model/errors';
import { listAlone, type Listed, type Source } from './converter';
import { CONVERTERS } from './converters';

const BY_RESOURCE_TYPE = new Map(CONVERTERS.flatMap(({ resources = {} }) => Object.entries(resources)));

/** The usable copies of a whole file, the main one first. Empty when it has none. */
export function fileCopies(source: Source): Listed[] {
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
  if (!convert) return [];
  const name = resource.name && decodeName(resource.name, source.options.encoding).trim();
  const stem = [resource.type.trim(), resource.id, ...(name ? [name] : [])].join(' ');
  return listAlone(resourceLabel(resource), () => {
    if (resource.damaged) throw new TwoforkError('damaged', 'It is cut short.', 'Get another copy.');
    return convert(resource, source, stem);
  });
}
