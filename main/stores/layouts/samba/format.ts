import type { Format } from '../../format';
import { adaptToShare } from './detect';
import { takeServerAttributes } from './read';
import { sambaStoreFor } from './store';

export const samba: Format = {
  id: 'samba',
  title: 'Samba',
  aliases: ['smb', 'fruit', 'vfs_fruit'],
  family: 'server',
  // Samba can share Netatalk's metadata attribute, so this reads the files of both.
  takeAttributes: takeServerAttributes,
  hostInfo: 'read',
  target: {
    hint: 'For a Samba share that uses vfs_fruit.',
    lossless: true,
    options: ['fruit', 'ifTooBig'],
    load({ fruit }) {
      const store = sambaStoreFor(fruit);
      return { files: store, others: store };
    },
    adapt: adaptToShare,
  },
};
