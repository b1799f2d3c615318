// TrueType and OpenType fonts, one in each `sfnt` resource.
import type { Resource } from '../../formats/resource-fork/resource';
import { completeFont } from '../../formats/sfnt/complete';
import { decodeNames, NameId, textOfNames } from '../../formats/sfnt/names';
import { CFF_VERSION, decodeSfnt, encodeSfnt } from '../../formats/sfnt/tables';
import { rangeOf, readBytes } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import { decodeName } from '../../model/encodings';
import type { Copy, Source } from '../converter';
import { scriptDecoder } from './scripts';

export function outlineFont(resource: Resource, source: Source): Copy {
  const bytes = readBytes(resource.data);
  const stored = decodeSfnt(bytes);
  const decoderOf = scriptDecoder(source);
  const names = textOfNames(decodeNames(stored.tables.get('name')), decoderOf);
  const ownName = resource.name?.length ? decodeName(resource.name, source.options.encoding) : source.name;
  const copy: Copy = {
    kind: 'font',
    stem: names.get(NameId.postScript) ?? names.get(NameId.full) ?? ownName,
    extension: stored.version === CFF_VERSION ? '.otf' : '.ttf',
    make: () => rangeOf(bytes),
  };

  const has = (...tags: string[]): boolean => tags.some((tag) => stored.tables.has(tag));
  if (!has('glyf', 'CFF ')) {
    if (has('bdat', 'EBDT'))
      return {
        ...copy,
        notes: [`${copy.stem} holds only bitmaps. Linux opens it; Windows and browsers do not.`],
      };
    if (has('TYP1', 'CID '))
      throw new TwoforkError(
        'unsupported',
        'It is a PostScript font wrapped for QuickDraw GX.',
        'Save its resource with "twofork extract", and open that in a font editor.',
      );
    throw new TwoforkError('damaged', 'The font has no glyphs.', 'Get another copy of it.');
  }

  const { font, added } = completeFont(stored, ownName, decoderOf);
  if (added.length === 0) return copy;
  const note = `Added to ${copy.stem} for Windows and browsers: ${added.join(', ')}. Glyphs and hints are unchanged.`;
  return { ...copy, notes: [note], make: () => rangeOf(encodeSfnt(font)) };
}
