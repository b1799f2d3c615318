import { CONTENT_LIMITS } from '../formats/content-limits';
import { expandedOnDemand } from '../formats/dcmp/expand';
import { identify } from '../formats/file-types/identify';
import { forkOfFile } from '../formats/resource-fork/decode';
import type { Resource } from '../formats/resource-fork/resource';
import { asciiText, lazyRange } from '../model/bytes';
import { encodingOfScript } from '../model/encodings';
import { TwoforkError } from '../model/errors';
import { finderInfoOf } from '../model/file-info';
import { decodeFileFinderInfo } from '../model/finder-info';
import type { MacFile } from '../model/mac-file';
import type { NameEncoding } from '../model/options';
import { formatSize } from '../model/text';
import type { CopyOptions, Source } from './converter';

/** Resources can share their bytes. A fork whose resources add up to this many times its length is no real one. */
const MAX_SHARING = 4;

function refused(resource: Resource, cause: string): Resource {
  const refuse = (): never => {
    throw new TwoforkError('limit', cause);
  };
  return { ...resource, data: lazyRange(resource.data.length, refuse) };
}

/** All the copies of a file are in memory together, so its resources share these limits. */
function withinLimits(resources: readonly Resource[], forkLength: number): Resource[] {
  let [stored, expanded] = [0, 0];
  return resources.map((resource) => {
    if ((stored += resource.data.length) > MAX_SHARING * forkLength)
      return refused(resource, 'Too many resources share the same bytes.');
    const whole = expandedOnDemand(resource);
    if (whole !== resource && (expanded += whole.data.length) > CONTENT_LIMITS.expandedForkBytes)
      return refused(
        resource,
        `The fork's resources expand to more than ${formatSize(CONTENT_LIMITS.expandedForkBytes)}.`,
      );
    return whole;
  });
}

/** TextEdit and BBEdit record it as a name and Apple's number: `x-mac-cyrillic;7`. */
function statedEncodingOf({ attributes }: MacFile): NameEncoding | undefined {
  const value = attributes.get('com.apple.TextEncoding');
  const number = value && /;(\d+)/.exec(asciiText(value.subarray(0, 64)))?.[1];
  return number ? encodingOfScript(Number(number)) : undefined;
}

/** Reads the resource map and the start of the data, and no resource. */
export function sourceOf(
  file: MacFile,
  { encoding = 'auto', lineEnd = '\n' }: Partial<CopyOptions> = {},
): Source {
  const entry = finderInfoOf(file);
  const info = entry && decodeFileFinderInfo(entry);
  const { name, dataFork: data } = file;
  const { fileType = '', creator = '' } = info ?? {};
  const { fork, isInData } = forkOfFile(file);
  const resources = withinLimits(fork.resources, (isInData ? data : file.resourceFork).length);
  let byKey: Map<string, Resource> | undefined;
  return {
    name,
    fileType,
    creator,
    data,
    isAlias: info?.flags.includes('alias') ?? false,
    statedEncoding: statedEncodingOf(file),
    format: identify({ name, fileType, creator, data }),
    hasFork: resources.length > 0 || fork.format === 'other' || fork.damage.length > 0,
    forkDamage: fork.damage[0]?.message,
    resources,
    dataIsFork: isInData,
    find(type, id) {
      // Reversed, so that the first of two with one id wins, as on a Mac.
      byKey ??= new Map([...resources].reverse().map((each) => [each.type + each.id, each]));
      return byKey.get(type + id);
    },
    options: { encoding, lineEnd },
  };
}

/** No type, the unknown ones, and ResEdit's: these say nothing of what the resources are for. */
const SILENT_TYPES = ['', '????', 'rsrc', 'RSRC', 'brok', 'bzy '];

/** Its resources are all that it has, and all that tells what it is. */
export function isOnlyResources({ fileType, data, dataIsFork, resources }: Source): boolean {
  const isBare = dataIsFork || (data.length === 0 && SILENT_TYPES.includes(fileType));
  return isBare && resources.length > 0 && !resources.some(({ type }) => type === 'CODE');
}
