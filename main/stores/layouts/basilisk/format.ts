import type { Format } from '../../format';
import { decodeNativeAttributes } from '../native/read';
import { looksLikeFork } from '../bare-fork';
import { BASILISK, FOLDER_BY_ATTRIBUTE, FORK_FOLDER, INFO_FOLDER } from './folders';
import { basiliskStores, infiniteMacStores } from './hosts';

export const basilisk: Format = {
  id: BASILISK,
  title: 'Basilisk II',
  aliases: ['basilisk2', 'sheepshaver', 'emulator'],
  family: 'emulator',
  sidecars: {
    folders: [...FOLDER_BY_ATTRIBUTE.values()],
    *find(folder) {
      const described = new Set(folder.filesIn(INFO_FOLDER).map(({ name }) => name));
      for (const [role, kind] of FOLDER_BY_ATTRIBUTE) {
        for (const file of folder.filesIn(kind)) {
          const data = folder.find(file.name);
          // Other programs make folders named `.rsrc` too, so a fork that is alone has to look like one.
          const makesFile =
            !data &&
            kind === FORK_FOLDER &&
            folder.look(file, (fork) => (described.has(file.name) ? fork.length > 0 : looksLikeFork(fork)));
          yield { file, dataName: data?.name ?? file.name, role, makesFile };
        }
      }
    },
    read: (files) => ({
      metadata: decodeNativeAttributes(new Map(files.map(({ role, content }) => [role, content]))),
      damage: [],
    }),
  },
  target: {
    hint: 'For the shared folder of Basilisk II or SheepShaver on this computer.',
    lossless: true,
    options: [],
    load: basiliskStores,
  },
};

/** Basilisk II's folders on every host, with names in UTF-8. They are read as `basilisk`. */
export const infiniteMac: Format = {
  id: 'infinite-mac',
  title: 'Infinite Mac',
  family: 'emulator',
  target: {
    hint: 'For a folder to drop on Infinite Mac.',
    lossless: true,
    options: [],
    load: infiniteMacStores,
  },
};
