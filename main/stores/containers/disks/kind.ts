import { dataFilesOf } from '../../../../shared/formats/cue-sheet/cue-sheet';
import { isUnread } from '../../../../shared/formats/disk/disk';
import type { ContainerKind } from '../listing';
import { examineImage } from './image';
import { describeImage } from './wording';

export const diskImage: ContainerKind = {
  id: 'disk',
  opensWith: 'open',
  holdsVolumes: true,
  recognise(content, name, metadata, inPassing) {
    const image = examineImage(content, name, metadata, inPassing);
    return image && (isUnread(image) ? image : describeImage(image));
  },
  pointer: { title: 'cue sheet', namesIn: dataFilesOf },
  load: () => import('./list'),
};
