// Packs Mac files as the Finder does: each file's data under its name, and its header in `__MACOSX`.
import { type ByteRange, EMPTY_RANGE } from '../../../../shared/model/bytes';
import { MACOSX_FOLDER } from '../../../../shared/naming/sidecars';
import type { ArchiveWriter, NewMember, Packer } from '../../sink';
import { joinRanges } from '../pieces';
import { FILE_TYPE } from './records';
import { type EncodedMember, encodeMember, type Status, ZipWriter } from './archive-writer';

/** One record of the zip. A folder's path ends in a slash. */
interface Stated {
  path: string;
  status: Status;
}
type Encoded = (Stated & { encoded: EncodedMember })[];

const USUAL_FOLDER = FILE_TYPE.folder | 0o755;

function recordsOf({ path, kind, mode, modifiedMs, layout }: NewMember): (Stated & { content: ByteRange })[] {
  const own = {
    path: path.join('/') + (kind === 'folder' ? '/' : ''),
    status: { mode: FILE_TYPE[kind] | mode, mtimeMs: modifiedMs },
    content: kind === 'folder' ? EMPTY_RANGE : layout.readsBackAs.dataFork,
  };
  const headers = layout.companions.map((header) => ({
    path: [MACOSX_FOLDER, ...path.slice(0, -1), header.path].join('/'),
    status: { mode: FILE_TYPE.file | (mode & 0o666), mtimeMs: modifiedMs },
    content: joinRanges(header.content),
  }));
  return [own, ...headers];
}

function start(fd: number, checkpoint: () => void): ArchiveWriter<Encoded> {
  const writer = new ZipWriter(fd, checkpoint);
  let folders = new Set<string>();
  /** As the Finder does, it lists each folder of `__MACOSX` just before its first header. */
  const foldersBefore = ({ path, status }: Stated): EncodedMember[] => {
    if (path.endsWith('/')) folders.add(path);
    const parent = path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);
    if (parent === '' || folders.has(parent)) return [];
    const folder = { path: parent, status: { ...status, mode: USUAL_FOLDER } };
    return [...foldersBefore(folder), encodeMember(parent, folder.status, EMPTY_RANGE)];
  };
  return {
    append: (members) =>
      writer.append(
        members
          .flat()
          .flatMap((each) => (folders.has(each.path) ? [] : [...foldersBefore(each), each.encoded])),
      ),
    *write(member) {
      const [takeBack, listed] = [writer.mark(), new Set(folders)];
      let isWhole = false;
      try {
        for (const record of recordsOf(member)) {
          writer.append(foldersBefore(record));
          yield* writer.stream(record.path, record.status, record.content);
        }
        isWhole = true;
      } finally {
        if (!isWhole) {
          takeBack();
          folders = listed;
        }
      }
    },
    finish: () => writer.finish(),
  };
}

export const packer: Packer<Encoded> = {
  arrange: () => ({ start }),
  encode: (member) =>
    recordsOf(member).map(({ path, status, content }) => ({
      path,
      status,
      encoded: encodeMember(path, status, content),
    })),
};
