import { UNREAD } from '../../../../shared/formats/unread-disks/unread-disks';
import type { Format } from '../../format';
import { orCompressed, type RecogniseStart } from '../compressed/kind';
import { compressionOf } from '../compressed/streams';
import type { ContainerKind } from '../listing';
import { diskImage } from './kind';

const DMG_NAME = /\.dmg$/i;

/** A DMG shows only at its end, so inside a compressed stream its name has to tell. */
const recogniseStart: RecogniseStart = (start, name) =>
  DMG_NAME.test(name) ? { what: 'a DMG disk image' } : diskImage.recognise(start, name);

const anyImage = orCompressed(diskImage, recogniseStart);

/** A DMG in bzip2 or xz chunks starts as a stream does, and without its end it shows nothing else. */
const recognise: ContainerKind['recognise'] = (content, name, ...rest) =>
  anyImage.recognise(content, name, ...rest) ??
  (DMG_NAME.test(name) && (compressionOf(content) ?? 'gzip') !== 'gzip' ? UNREAD.cutDmg : undefined);

export const diskImageFormat: Format = {
  id: 'disk',
  title: 'Disk image',
  family: 'wrapper',
  container: { ...anyImage, recognise },
};
