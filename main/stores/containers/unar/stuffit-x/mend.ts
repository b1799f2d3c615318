// unar misreads one field of the catalogs that StuffIt writes, so it gets a copy of the archive without that field.
import {
  asciiBytes,
  type ByteRange,
  joinBytes,
  rangeOf,
  sliceRange,
} from '../../../../../shared/model/bytes';
import { TwoforkError } from '../../../../../shared/model/errors';
import { joinRanges } from '../../pieces';
import { withCopy, type Workplace } from '../copy';
import { pipeArguments, run } from '../run';
import { encodeRecord, withoutPaths } from './catalog';
import { ATTRIBUTE, ELEMENT, type Element, encodeCatalog, encodeElement, FORK, SIGNATURE } from './elements';
import type { Outline } from './outline';

/** The catalog is held in memory, where a record takes about 100 bytes. */
const LONGEST_CATALOG = 128 * 1024 * 1024;

/** An archive of one file, whose data is the catalog. That way unar expands it, however it is compressed. */
function catalogAsArchive(archive: ByteRange, catalog: Element, length: number): ByteRange {
  const { id, owner, stream, place, length: size } = ATTRIBUTE;
  const [fileId, streamId] = [1, 2];
  const fork = new Map([
    [owner, fileId],
    [stream, streamId],
    [place, 0],
    [size, length],
  ]);
  const start = joinBytes([
    SIGNATURE,
    encodeElement(ELEMENT.file, [[id, fileId]]),
    encodeCatalog(encodeRecord(asciiBytes('catalog'))),
    encodeElement(ELEMENT.fork, fork, [], FORK.data),
    encodeElement(ELEMENT.stream, new Map(catalog.attributes).set(id, streamId), catalog.algorithms),
  ]);
  const blocks = sliceRange(archive, catalog.blocksAt, catalog.end - catalog.blocksAt);
  return joinRanges([rangeOf(start), blocks, rangeOf(encodeElement(ELEMENT.end))]);
}

async function expandCatalog(archive: ByteRange, catalog: Element, place: Workplace): Promise<Uint8Array> {
  const length = catalog.attributes.get(ATTRIBUTE.length) ?? Infinity;
  const chunks: Uint8Array[] = [];
  if (length <= LONGEST_CATALOG)
    await withCopy(catalogAsArchive(archive, catalog, length), place, () =>
      run('unar', pipeArguments(place.archive, ['0']), {
        ...place,
        workBytes: length,
        maxOutput: length,
        onOutput: (chunk) => chunks.push(chunk),
      }),
    );
  return joinBytes(chunks);
}

/** An archive whose catalog is not understood to its last byte stays as it is, for unar to judge. */
export async function mended(
  archive: ByteRange,
  { catalog, items }: Outline,
  place: Workplace,
): Promise<ByteRange> {
  if (!catalog || items === 0) return archive;
  try {
    const records = withoutPaths(await expandCatalog(archive, catalog, place), items);
    return joinRanges([
      sliceRange(archive, 0, catalog.start),
      rangeOf(encodeCatalog(records)),
      sliceRange(archive, catalog.end),
    ]);
  } catch (error) {
    if (error instanceof TwoforkError && error.code === 'damaged') return archive;
    throw error;
  }
}
