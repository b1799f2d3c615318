// Previews and saved copies of an open file and its parts, all from the table of converters.
import type { Selection } from '../../../shared/details/description';
import type { Preview } from '../../../shared/details/preview/preview';
import { SHOWN_TEXT_BYTES, showCopy } from '../../../shared/details/preview/show-copy';
import { type Copy, isCopy, type Listed, orElse, type Source } from '../../../shared/export/converter';
import { fileCopies, hasConverter, resourceCopies } from '../../../shared/export/copies';
import { largestCopy } from '../../../shared/export/icons';
import { sourceOf } from '../../../shared/export/source';
import { isPlainText, PLAIN_TEXT } from '../../../shared/formats/file-types/identify';
import { holdsText } from '../../../shared/formats/resource-fork/contents';
import { type ByteRange, readBytes, sliceRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import type { Inspection } from './inspection';

/** Enough for the text that is shown, even from UTF-16. */
const READ_TEXT_BYTES = 4 * SHOWN_TEXT_BYTES;
const MAX_FAILURES = 3;
const LEADING_TYPES = ['PICT', 'snd ', 'sfnt', 'icns', 'cicn', 'icl8', 'ICN#'];

const sources = new WeakMap<Inspection, Source>();

function sourceIn(inspection: Inspection): Source {
  const lineEnd = process.platform === 'win32' ? '\r\n' : '\n';
  const { opened, encoding } = inspection;
  const source = sources.get(inspection) ?? sourceOf(opened.file, { encoding, lineEnd });
  sources.set(inspection, source);
  return source;
}

/** A text is converted whole, so a long one is cut first, between two characters. */
function shortened(source: Source): Source {
  const { data, format } = source;
  if (!format || !isPlainText(format) || data.length < READ_TEXT_BYTES + 8) return source;
  const following = readBytes(data, READ_TEXT_BYTES, 8);
  const extra = following.findIndex((byte) => (byte & 0xc0) !== 0x80);
  return { ...source, data: sliceRange(data, 0, READ_TEXT_BYTES + Math.max(0, extra)) };
}

/** A web page or the like is copied as it is, and shown as the text that it is. */
function markupAsText(source: Source): Copy | undefined {
  const { format } = source;
  if (format?.group !== 'text' || format.types[0] !== 'TEXT' || isPlainText(format)) return undefined;
  return fileCopies(shortened({ ...source, format: PLAIN_TEXT })).find(isCopy);
}

/** Without a selection, of the whole file. */
function listCopies(inspection: Inspection, source: Source, selection: Selection | undefined): Listed[] {
  if (!selection) return fileCopies(source);
  const resource = selection.of === 'resource' && source.resources[selection.index];
  if (resource) return resourceCopies(resource, source);
  return [largestCopy(inspection.icons(selection), `${source.name} icon`) ?? []].flat();
}

function thumbnailTypesOf({ resources }: Source): string[] {
  const types = new Set(resources.map(({ type }) => type));
  const ordered = new Set([...LEADING_TYPES.filter((type) => types.has(type)), ...types]);
  // The other parts of a PostScript font show nothing by themselves.
  return [...ordered].filter((type) => hasConverter(type) && !holdsText(type) && type !== 'POST');
}

/** `wanted` is an index among its copies. The default is the styled page, or else the first. */
export function preview(inspection: Inspection, selection: Selection | undefined, wanted?: number): Preview {
  const source = sourceIn(inspection);
  const listed = listCopies(inspection, selection ? source : shortened(source), selection);
  const copies = listed.filter(isCopy);
  const index = wanted ?? (copies[1]?.isSecondForm ? 1 : 0);
  const copy = (!selection && markupAsText(source)) || copies[index];
  const { shown, notes } = orElse<Pick<Preview, 'shown' | 'notes'>>(
    () => (copy ? showCopy(copy) : { notes: [] }),
    ({ message }) => ({ notes: [`It cannot be shown. ${message}`] }),
  );
  const failures = listed.flatMap((each) => (isCopy(each) ? [] : each.failure.message));
  const isCut = shown?.as === 'page' && !selection && shortened(source) !== source;
  return {
    copies: copies.map(({ stem, extension }) => ({ stem, extension })),
    index,
    shown,
    notes: [...notes, ...(isCut ? ['Only its start is shown.'] : []), ...failures.slice(0, MAX_FAILURES)],
    thumbnailTypes: selection ? undefined : thumbnailTypesOf(source),
  };
}

/** All of the copy that a preview shows, as `export` writes it. */
export function copyContent(
  inspection: Inspection,
  selection: Selection | undefined,
  index: number,
): ByteRange {
  const copy = listCopies(inspection, sourceIn(inspection), selection).filter(isCopy)[index];
  if (!copy) throw new TwoforkError('source-changed', 'The file no longer holds this.', 'Select it again.');
  return copy.make();
}
