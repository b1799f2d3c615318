// Tells from a share's files how vfs_fruit is set up for it.
import { FORK_STREAM, INFO_STREAM } from '../../../../shared/formats/afp-info/afp-info';
import { FORK_ATTRIBUTE } from '../../../../shared/formats/netatalk/headers';
import { streamIn } from '../../../../shared/formats/samba/streams';
import { type ConvertOptions, FRUIT_VALUES, type FruitSettings } from '../../../../shared/model/options';
import { fromPrivateUse, toPrivateUse } from '../../../../shared/naming/server-escapes';
import { dirname, join } from 'node:path';
import { platform } from '../../../platform/current';
import { listFolder, statIfReachable, withOpenFile } from '../../../platform/files';
import type { Adapted } from '../../format';
import { SYNOLOGY_FOLDER } from '../synology/format';
import { takeServerAttributes } from './read';

/** The search ends after this many of the share's Mac files, or this many entries. */
const ENOUGH_FILES = 500;
const MOST_ENTRIES = { thorough: 200_000, quick: 2000 };

/** Only a Synology's kernel has this file, and a container on it sees the file too. */
const SYNOLOGY_KERNEL_MARK = '/proc/sys/kernel/syno_hw_version';
/** For any other host, where the folders can as well have come along with a copy of the share. */
const MAY_BE_SYNOLOGYS =
  'The share has a Synology\'s "@eaDir" folders. If a Synology still serves it, its clients will not see forks and tags ' +
  'in the Samba form: keep the share as it was (twofork undo), and copy new files to it from a Mac.';

function encodingOf(names: string[]): FruitSettings['encoding'] {
  if (names.some((name) => toPrivateUse(name) !== name)) return 'native';
  // A final dot or space is spelled with a private-use character under either setting.
  return names.some((name) => toPrivateUse(fromPrivateUse(name)) !== fromPrivateUse(name))
    ? 'private'
    : undefined;
}

/** What one file shows of its share's settings. Undefined unless Samba has stored something for it. */
function settingsShownBy(path: string, name: string): FruitSettings | undefined {
  return withOpenFile(path, (file) => {
    const attributes = platform().readAttributes(file);
    const streams = [...attributes.keys()].flatMap((attribute) => streamIn(attribute) ?? []);
    const layer = takeServerAttributes(new Map(attributes));
    if (layer?.server !== 'samba' && !platform().wasMadeBySamba?.(file)) return undefined;
    const hasInfo = layer?.metadata.entries.size;
    const hasForkFile = layer && statIfReachable(join(dirname(path), `._${name}`));
    const resource = streams.includes(FORK_STREAM)
      ? 'stream'
      : attributes.has(FORK_ATTRIBUTE)
        ? 'xattr'
        : undefined;
    return {
      metadata: streams.includes(INFO_STREAM) ? 'stream' : hasInfo ? 'netatalk' : undefined,
      resource: resource ?? (hasForkFile && !streams.includes(INFO_STREAM) ? 'file' : undefined),
      encoding: encodingOf([name, ...streams]),
    };
  });
}

/** Breadth first. A file stands for the files beside it. */
function* entriesUnder(paths: readonly string[]): Generator<{ path: string; name: string }> {
  const isFile = (path: string): boolean => statIfReachable(path)?.isFile() === true;
  const deep = paths.filter((path) => !isFile(path));
  const shallow = new Set(paths.filter(isFile).map((path) => dirname(path)));
  const folders = [...shallow, ...deep];
  for (const folder of folders) {
    for (const { name, kind } of attempt(() => listFolder(folder)) ?? []) {
      const path = join(folder, name);
      if (kind === 'folder' && !shallow.has(folder)) folders.push(path);
      if (kind === 'folder' || kind === 'file') yield { path, name };
    }
  }
}

/** What cannot be read tells nothing here. The job reports it. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A destination may be a new folder deep in a share, so the folders above it count too. */
function liesInSynologyShare(path: string): boolean {
  if (statIfReachable(join(path, SYNOLOGY_FOLDER.name))?.isDirectory()) return true;
  return dirname(path) !== path && liesInSynologyShare(dirname(path));
}

/** The settings that most of the files show, where those are not the defaults. */
function mostShown(shown: readonly FruitSettings[]): FruitSettings {
  const chosen = Object.entries(FRUIT_VALUES).flatMap(([key, values]) => {
    const votes = (value: string): number =>
      shown.filter((each) => each[key as keyof FruitSettings] === value).length;
    const [best] = [...values].sort((a, b) => votes(b) - votes(a));
    return best === values[0] ? [] : [[key, best]];
  });
  return Object.fromEntries(chosen);
}

function lookAtShare(
  paths: readonly string[],
  mostEntries: number,
): { fruit: FruitSettings; hasSynologyFolders: boolean } {
  const shown: FruitSettings[] = [];
  let entries = 0;
  let hasSynologyFolders = paths.some(liesInSynologyShare);
  for (const { path, name } of entriesUnder(paths)) {
    hasSynologyFolders ||= name === SYNOLOGY_FOLDER.name;
    const settings = attempt(() => settingsShownBy(path, name));
    if (settings && Object.values(settings).some(Boolean)) shown.push(settings);
    if (shown.length === ENOUGH_FILES || ++entries === mostEntries) break;
  }
  return { fruit: mostShown(shown), hasSynologyFolders };
}

/** Without settings from the user, a share that works stays in its form. */
export function adaptToShare(
  options: ConvertOptions,
  paths: readonly string[],
  thorough: boolean,
): Adapted | undefined {
  if (statIfReachable(SYNOLOGY_KERNEL_MARK))
    return { options: { ...options, fruit: { ...options.fruit, isOnSynology: true } } };
  if (options.fruit) return undefined;
  const { fruit, hasSynologyFolders } = lookAtShare(
    paths,
    thorough ? MOST_ENTRIES.thorough : MOST_ENTRIES.quick,
  );
  const words = Object.entries(fruit).map(([key, value]) => `${key}=${value}`);
  const message = [
    hasSynologyFolders && MAY_BE_SYNOLOGYS,
    words.length > 0 &&
      `The share is in the form of ${words.join(',')}, and stays in it. To change that, name its settings with --fruit.`,
  ]
    .filter(Boolean)
    .join(' ');
  return {
    options: { ...options, fruit: { ...fruit, detected: true } },
    notice: message ? { code: 'note', message } : undefined,
  };
}
