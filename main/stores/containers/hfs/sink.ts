import type { ConvertOptions } from '../../../../shared/model/options';
import type { TargetStores } from '../../format';
import { pairStore } from '../../layouts/double/store';
import { diskImage } from '../disks/kind';
import { fitVolumeName, hfsNames } from './names';
import { packer } from './packer';
import { hfsStore } from './store';

export function hfsStores(options: ConvertOptions): TargetStores {
  const { driverFrom, volumeName } = options;
  return {
    // These serve the folders around the images.
    files: pairStore,
    others: pairStore,
    archive: {
      container: { id: diskImage.id, extension: driverFrom === undefined ? '.dsk' : '.hda' },
      store: hfsStore,
      names: hfsNames,
      topFolderName: (name) => ({ name: fitVolumeName(volumeName || name, options), isAsked: !!volumeName }),
      literal: true,
      keepsLinks: false,
      packsPlainFiles: true,
      loadPacker: async () => packer,
    },
  };
}
