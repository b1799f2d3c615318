import { dataFilesOf } from '../../../../shared/formats/cue-sheet/cue-sheet';
import { finderInfoOf } from '../../../../shared/model/file-info';
import type { ContainerKind } from '../listing';
import { examineImage, isGzippedImage } from './image';
import { describeImage } from './wording';

const GZIPPED = {
  what: 'a gzipped disk image',
  instead: 'Expand it with "gunzip", and convert the result with --open.',
};

export const diskImage: ContainerKind = {
  id: 'disk',
  opensWith: 'open',
  recognise(content, name, metadata) {
    const image = examineImage(content, name, metadata && finderInfoOf(metadata));
    if (image) return describeImage(image);
    return isGzippedImage(content) ? GZIPPED : undefined;
  },
  pointer: { title: 'cue sheet', namesIn: dataFilesOf },
  load: () => import('./list'),
};
