import { appleFileKindOf } from '../../../../shared/formats/apple-file/layout';
import { NETATALK_FOLDER } from '../../../../shared/naming/sidecars';
import type { Format, SidecarFolder } from '../../format';
import { netatalk2Store } from '../../servers/netatalk2';
import { correctHeader, readAttributeFiles } from '../../servers/reading';

const FOLDER: SidecarFolder = { name: NETATALK_FOLDER, escapes: 'netatalk2' };
const ATTRIBUTE_FILE = /^(.+?)(::EA(?:::.*)?)$/s;

export const netatalk2: Format = {
  id: 'netatalk2',
  title: 'Netatalk 2',
  family: 'server',
  headers: [
    {
      style: 'netatalk2',
      folder: FOLDER,
      dataName: (name) => name,
      headerName: (name) => name,
      ownName: '.Parent',
      correct: (header, content) => correctHeader(header, content, 'netatalk2'),
    },
  ],
  sidecars: {
    folders: [FOLDER],
    *find(folder) {
      for (const file of folder.filesIn(FOLDER)) {
        const [, dataName, role] = ATTRIBUTE_FILE.exec(file.name) ?? [];
        if (dataName === undefined || role === undefined) continue;
        // A data file can have such a name too, and this is then its header.
        const isHeader = folder.find(file.name) && folder.look(file, appleFileKindOf) === 'double';
        if (!isHeader) yield { file, dataName, role };
      }
    },
    read: (files) => readAttributeFiles(files.map(({ role, content }) => ({ suffix: role, content }))),
  },
  target: {
    hint: 'For a Netatalk 2 share: details in .AppleDouble folders.',
    lossless: true,
    options: [],
    load: () => ({ files: netatalk2Store, others: netatalk2Store }),
  },
};
