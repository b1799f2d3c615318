import type { Format, SidecarFolder } from '../../format';
import { looksLikeFork } from '../bare-fork';
import { viaDiskImage } from '../unread';

const INFO_FOLDER: SidecarFolder = { name: '.finderinfo' };
const FORK_FOLDER: SidecarFolder = { name: '.resource' };

export const cap: Format = {
  id: 'cap',
  title: 'CAP',
  aliases: ['aufs'],
  family: 'server',
  sidecars: {
    folders: [INFO_FOLDER, FORK_FOLDER],
    *find(folder) {
      for (const file of folder.filesIn(INFO_FOLDER)) yield { file, dataName: file.name, role: 'info' };
      for (const file of folder.filesIn(FORK_FOLDER)) {
        // Other programs make folders named `.resource` too.
        if (folder.find(file.name) || folder.look(file, looksLikeFork))
          yield { file, dataName: file.name, role: 'fork' };
      }
    },
    advice: viaDiskImage('--cap'),
  },
};
