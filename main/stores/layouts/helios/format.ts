import { type ByteRange, readHead, sliceRange, uint32At } from '../../../../shared/model/bytes';
import type { Format } from '../../format';
import { looksLikeFork } from '../bare-fork';
import { FORK_FOLDER, INFO_FOLDER } from '../basilisk/folders';
import { viaDiskImage } from '../unread';

const HEADER_LENGTH = 512;
const MAGIC = 0x03681093;

const isEtherShare = (content: ByteRange): boolean =>
  content.length >= 4 && uint32At(readHead(content, 4), 0) === MAGIC;

/** UShare's header has no magic number. It shows by the fork that follows it, or by being all there is. */
function isUShare(content: ByteRange): boolean {
  if (content.length < HEADER_LENGTH || looksLikeFork(content)) return false;
  return content.length === HEADER_LENGTH || looksLikeFork(sliceRange(content, HEADER_LENGTH));
}

/** Its folder has the name of Basilisk's, but each file in it starts with a header. */
export const helios: Format = {
  id: 'helios',
  title: 'Helios or UShare',
  family: 'server',
  sidecars: {
    folders: [FORK_FOLDER],
    *find(folder) {
      const emulated = new Set(folder.filesIn(INFO_FOLDER).map(({ name }) => name));
      for (const file of folder.filesIn(FORK_FOLDER)) {
        const mayBeUShare = !emulated.has(file.name) && folder.find(file.name) !== undefined;
        if (folder.look(file, (content) => isEtherShare(content) || (mayBeUShare && isUShare(content))))
          yield { file, dataName: file.name, role: 'header' };
      }
    },
    advice: viaDiskImage('--ethershare --ushare'),
  },
};
