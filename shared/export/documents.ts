import type { KindGroup } from '../formats/file-types/table';
import { holdsIndex, withIndex } from '../formats/movie/flatten';
import { type Converter, type Copy, type CopyKind, dataCopy, type Source } from './converter';

const KINDS: Partial<Record<KindGroup, CopyKind>> = { image: 'picture', sound: 'sound', font: 'font' };
/** Had these been what they claim, and whole, another converter would have taken them. */
const CONVERTED_ELSEWHERE = ['PICT', 'PNTG', 'Sd2f', 'sfil', 'FFIL', 'LWFN', 'clpp', 'clps'];

function movieCopy(source: Source): Copy {
  const copy = dataCopy(source, 'document');
  if (holdsIndex(source.data)) return copy;
  const index = source.resources.find(({ type, damaged }) => type === 'moov' && !damaged);
  const whole = index && withIndex(source.data, index.data);
  if (whole) return { ...copy, make: () => whole };
  const cause = index
    ? 'Its index is in its resource fork'
    : 'It has no index, which its resource fork would hold';
  return { ...copy, notes: [`${cause}, so the copy will not play.`] };
}

/** Any other file with data: the data fork, under the extension that suits it. */
export const documents: Converter = {
  file(source) {
    const { data, dataIsFork, format, hasFork } = source;
    if (data.length === 0 || dataIsFork) return undefined;
    const [type = ''] = format?.types ?? [];
    if (type === 'MooV') return [movieCopy(source)];
    if (type === 'Sd2f' && !hasFork) {
      const note =
        'It has lost its resource fork, which gave its sample rate and size, so it stays bare samples.';
      return [dataCopy(source, 'document', [note])];
    }
    const kind = format && !CONVERTED_ELSEWHERE.includes(type) ? KINDS[format.group] : undefined;
    return [dataCopy(source, kind ?? 'document')];
  },
};
