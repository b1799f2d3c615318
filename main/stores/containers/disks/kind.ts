import { dataFilesOf } from '../../../../shared/formats/cue-sheet/cue-sheet';
import { isUnread, PAGE } from '../../../../shared/formats/disk/disk';
import { rangeOf } from '../../../../shared/model/bytes';
import { gunzippedStart, isGzip } from '../gzip';
import type { ContainerKind } from '../listing';
import { examineImage } from './image';
import { describeImage } from './wording';

const GZIPPED = {
  what: 'a gzipped disk image',
  instead: 'Expand it with "gunzip", and convert the result with --open.',
};

export const diskImage: ContainerKind = {
  id: 'disk',
  opensWith: 'open',
  holdsVolumes: true,
  recognise(content, name, metadata, inPassing) {
    const image = examineImage(content, name, metadata, inPassing);
    if (image) return isUnread(image) ? image : describeImage(image);
    const head = isGzip(content) && gunzippedStart(content, PAGE);
    return head && examineImage(rangeOf(head), '') ? GZIPPED : undefined;
  },
  pointer: { title: 'cue sheet', namesIn: dataFilesOf },
  load: () => import('./list'),
};
