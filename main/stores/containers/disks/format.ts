import type { Format } from '../../format';
import { orCompressed, type RecogniseStart } from '../compressed/kind';
import { diskImage } from './kind';

/** A DMG shows only at its end, so inside a compressed stream its name has to tell. */
const recogniseStart: RecogniseStart = (start, name) =>
  /\.dmg$/i.test(name) ? { what: 'a DMG disk image' } : diskImage.recognise(start, name);

export const diskImageFormat: Format = {
  id: 'disk',
  title: 'Disk image',
  family: 'wrapper',
  container: orCompressed(diskImage, recogniseStart),
};
