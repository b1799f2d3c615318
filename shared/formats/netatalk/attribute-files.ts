// Attributes as files beside a Netatalk 2 header: an index `name::EA`, and `name::EA::attribute` for each.
import {
  asciiBytes,
  type ByteRange,
  hasBytesAt,
  joinBytes,
  NO_BYTES,
  readBytes,
  totalLength,
  viewOf,
} from '../../model/bytes';
import type { Damage } from '../../model/errors';
import { LIMITS } from '../../model/limits';
import { decodeRawName, encodeRawName, formatSize } from '../../model/text';

export interface AttributeFile<Content> {
  /** What follows the header's name. */
  suffix: string;
  content: Content;
}

const INDEX_SUFFIX = '::EA';
const VALUE_PREFIX = '::EA::';
const MAGIC_AND_VERSION = asciiBytes('adEA\x00\x01');
const INDEX_HEAD_LENGTH = 8;
const SIZE_LENGTH = 4;

export function suffixForAttribute(name: string): string {
  return VALUE_PREFIX + name.replace(/[/:]/g, (character) => (character === '/' ? ':2f' : ':3a'));
}

function attributeForSuffix(suffix: string): string {
  return suffix.slice(VALUE_PREFIX.length).replace(/:2f|:3a/g, (escape) => (escape === ':2f' ? '/' : ':'));
}

export function encodeAttributeFiles(
  attributes: ReadonlyMap<string, Uint8Array>,
): AttributeFile<Uint8Array>[] {
  if (attributes.size === 0) return [];
  const records = [...attributes].map(([name, value]) => {
    const record = joinBytes([new Uint8Array(SIZE_LENGTH), encodeRawName(name), Uint8Array.of(0)]);
    viewOf(record).setUint32(0, value.length);
    return record;
  });
  const index = joinBytes([MAGIC_AND_VERSION, new Uint8Array(2), ...records]);
  viewOf(index).setUint16(MAGIC_AND_VERSION.length, attributes.size);
  const values = [...attributes].map(([name, content]) => ({ suffix: suffixForAttribute(name), content }));
  return [{ suffix: INDEX_SUFFIX, content: index }, ...values];
}

/** Each attribute's size, as far as the index can be read. */
function decodeIndex(index: Uint8Array, damage: Damage[]): Map<string, number> {
  const sizes = new Map<string, number>();
  if (index.length < INDEX_HEAD_LENGTH || !hasBytesAt(index, 0, MAGIC_AND_VERSION)) {
    damage.push({
      message: 'the attribute index (::EA) does not start with "adEA" and version 1',
      offset: 0,
    });
    return sizes;
  }
  const count = viewOf(index).getUint16(MAGIC_AND_VERSION.length);
  for (let done = 0, offset = INDEX_HEAD_LENGTH; done < count; done++) {
    const end = index.indexOf(0, offset + SIZE_LENGTH);
    if (end < 0 || end - offset > LIMITS.nameBytes || done === LIMITS.attributes) {
      damage.push({
        message: `the attribute index (::EA) lists ${count} attributes, of which ${done} can be read`,
        offset,
      });
      break;
    }
    sizes.set(decodeRawName(index.subarray(offset + SIZE_LENGTH, end)), viewOf(index).getUint32(offset));
    offset = end + 1;
  }
  return sizes;
}

/** Never throws on bad content. A value that the index does not list is kept all the same. */
export function decodeAttributeFiles(files: readonly AttributeFile<ByteRange>[]): {
  attributes: Map<string, Uint8Array>;
  damage: Damage[];
} {
  const attributes = new Map<string, Uint8Array>();
  const damage: Damage[] = [];
  if (
    files.length > LIMITS.attributes + 1 ||
    totalLength(files.map(({ content }) => content)) > LIMITS.metadataBytes
  ) {
    const limit = `${LIMITS.attributes} attributes and ${formatSize(LIMITS.metadataBytes)}`;
    return { attributes, damage: [{ message: `the attribute files (::EA) are past the limit of ${limit}` }] };
  }
  const values = new Map(files.map(({ suffix, content }) => [suffix, readBytes(content)]));
  const take = (suffix: string): Uint8Array | undefined => {
    const value = values.get(suffix);
    values.delete(suffix);
    return value;
  };
  const index = take(INDEX_SUFFIX);
  for (const [name, size] of index ? decodeIndex(index, damage) : []) {
    // Netatalk 3 no longer escapes the colon.
    const value = take(suffixForAttribute(name)) ?? take(VALUE_PREFIX + name) ?? NO_BYTES;
    if (value.length < size) {
      damage.push({
        message: `the attribute ${name} is cut short: ${value.length} of its ${size} bytes are there`,
      });
    }
    if (value.length > 0 || size === 0) attributes.set(name, value);
  }
  for (const [suffix, value] of values) {
    const name = attributeForSuffix(suffix);
    attributes.set(attributes.has(name) || name === '' ? suffix : name, value);
  }
  return { attributes, damage };
}
