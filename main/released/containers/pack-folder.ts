import fs from 'node:fs';
import { EMPTY_RANGE, rangeOf } from '../../../shared/model/bytes';
import { encodeRawName } from '../../../shared/model/text';
import { MACOSX_FOLDER } from '../../../shared/naming/sidecars';
import {
  contentOf,
  type FileKind,
  listFolder,
  readLink,
  systemPath,
  withOpenFile,
} from '../../platform/files';
import { FILE_TYPE } from '../../stores/containers/zip/records';
import { ZipWriter } from './zip-writer';

/** Every path under `root`, each folder before what it holds. */
function listTree(root: string, prefix = '', found = new Map<string, FileKind>()): Map<string, FileKind> {
  for (const { name, kind } of listFolder(`${root}/${prefix}`).sort((a, b) => (a.name < b.name ? -1 : 1))) {
    found.set(prefix + name, kind);
    if (kind === 'folder') listTree(root, `${prefix}${name}/`, found);
  }
  return found;
}

function addOne(writer: ZipWriter, onDisk: string, path: string, kind: FileKind): void {
  const { mode, mtimeMs } = fs.lstatSync(systemPath(onDisk));
  const as = (type: number): { mode: number; mtimeMs: number } => ({ mode: type | (mode & 0o7777), mtimeMs });
  if (kind === 'folder') writer.add(`${path}/`, as(FILE_TYPE.folder), EMPTY_RANGE);
  else if (kind === 'link') writer.add(path, as(FILE_TYPE.link), rangeOf(encodeRawName(readLink(onDisk))));
  else withOpenFile(onDisk, (file) => writer.add(path, as(FILE_TYPE.file), contentOf(file)));
}

/** @deprecated Use `sink`. It packs in Finder's order: each item, then its header, with the folders of `__MACOSX` as they are first needed. */
export function packFolder(root: string, fd: number, checkpoint: () => void): void {
  const writer = new ZipWriter(fd, checkpoint);
  const waiting = listTree(root);
  const add = (path: string): void => {
    const kind = waiting.get(path);
    if (!kind) return;
    waiting.delete(path);
    if (path.includes('/')) add(path.slice(0, path.lastIndexOf('/')));
    addOne(writer, `${root}/${path}`, path, kind);
  };
  for (const path of waiting.keys()) {
    if (path.split('/', 1)[0] === MACOSX_FOLDER) continue;
    add(path);
    const nameStart = path.lastIndexOf('/') + 1;
    add(`${MACOSX_FOLDER}/${path.slice(0, nameStart)}._${path.slice(nameStart)}`);
  }
  for (const path of waiting.keys()) add(path);
  writer.finish();
}
