import { fourCharacterCode } from '../../../../shared/model/finder-info';

/** Text is left out: its character set is unknown, and gateways rewrite the line ends of text parts. */
const KNOWN: [mediaType: string, macType: string, extension: RegExp][] = [
  ['image/gif', 'GIFf', /\.gif$/i],
  ['image/jpeg', 'JPEG', /\.jpe?g$/i],
  ['image/png', 'PNGf', /\.png$/i],
  ['image/tiff', 'TIFF', /\.tiff?$/i],
  ['audio/mpeg', 'MPG3', /\.mp3$/i],
  ['video/quicktime', 'MooV', /\.mov$/i],
  ['application/pdf', 'PDF ', /\.pdf$/i],
  ['application/postscript', 'EPSF', /\.e?ps$/i],
  ['application/zip', 'ZIP ', /\.zip$/i],
];

/** The data part goes under its own type, so that a reader on any system can open it. */
export function mediaTypeOf(name: string, finderInfo: Uint8Array | undefined): string {
  const fileType = finderInfo && fourCharacterCode(finderInfo, 0);
  const known =
    KNOWN.find(([, macType]) => macType === fileType) ??
    KNOWN.find(([, , extension]) => extension.test(name));
  return known?.[0] ?? 'application/octet-stream';
}
