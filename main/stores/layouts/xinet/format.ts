import type { Format, SidecarFolder } from '../../format';
import { viaDiskImage } from '../unread';

const FORK_FOLDER: SidecarFolder = { name: '.HSResource' };
const INDEX = '.HSancillary';

export const xinet: Format = {
  id: 'xinet',
  title: 'Xinet',
  family: 'server',
  sidecars: {
    folders: [FORK_FOLDER],
    indexName: INDEX,
    mayBeNamed: (name) => name === INDEX,
    *find(folder) {
      for (const file of folder.filesIn(FORK_FOLDER)) yield { file, dataName: file.name, role: 'fork' };
      const index = folder.children.find(({ name, kind }) => name === INDEX && kind === 'file');
      if (!index) return;
      // The index is not read, so any file here may have a record in it.
      const others = folder.children.filter((file) => file !== index && file.kind !== 'link');
      for (const { name } of others.length > 0 ? others : [index])
        yield { file: index, dataName: name, role: 'index' };
    },
    advice: viaDiskImage('--xinet'),
  },
};
