import { decodeResourceFork } from '../formats/resource-fork/decode';
import type { Resource } from '../formats/resource-fork/resource';
import { finderInfoOf } from '../model/file-info';
import { decodeFileFinderInfo } from '../model/finder-info';
import type { MacFile } from '../model/mac-file';
import type { CopyOptions, Source } from './converter';

const DEFAULT_OPTIONS: CopyOptions = { encoding: 'auto', lineEnd: '\n' };

/** Reads the resource map, and no resource. */
export function sourceOf(file: MacFile, options: Partial<CopyOptions> = {}): Source {
  const entry = finderInfoOf(file);
  const info = entry && decodeFileFinderInfo(entry);
  const own = decodeResourceFork(file.resourceFork).resources;
  const bare = own.length === 0 ? decodeResourceFork(file.dataFork) : undefined;
  const dataIsFork = bare?.format === 'mac' && bare.damage.length === 0 && bare.resources.length > 0;
  const resources = dataIsFork ? bare.resources : own;
  let byKey: Map<string, Resource> | undefined;
  return {
    name: file.name,
    fileType: info?.fileType ?? '',
    creator: info?.creator ?? '',
    isAlias: info?.flags.includes('alias') ?? false,
    data: file.dataFork,
    hasFork: file.resourceFork.length > 0,
    resources,
    dataIsFork,
    find(type, id) {
      // Reversed, so that the first of two with one id wins, as on a Mac.
      byKey ??= new Map([...resources].reverse().map((each) => [each.type + each.id, each]));
      return byKey.get(type + id);
    },
    options: { ...DEFAULT_OPTIONS, ...options },
  };
}
