import assert from 'node:assert';
import { readPlist } from '../../../main/engine/details/read-plist';
import { decodeAttributeValue } from '../../../shared/formats/attribute-values/decode';
import type { IconImage } from '../../../shared/formats/icons/icon-image';
import { entryIcons, ownIcons, resourceIcons } from '../../../shared/formats/icons/resource-icons';
import { decodeResourceContent } from '../../../shared/formats/resource-fork/contents';
import { decodeResourceFork } from '../../../shared/formats/resource-fork/decode';
import { hexOf, readBytes } from '../../../shared/model/bytes';
import { EntryId } from '../../../shared/model/mac-file';
import { decodeStoredText } from '../../../shared/model/text';
import { macFile } from '../../support/containers';
import {
  iigsFork,
  iconFamily,
  icns,
  latin,
  PLISTS,
  resourceFork,
  stringList,
  u16,
  u32,
  version,
} from '../../support/resource-bytes';
import { type FuzzTarget, onDemand } from '../run';

const CUSTOM_ICON = -16455;

function assertDrawable(images: IconImage[]) {
  for (const { width, height, encoding, bytes } of images) {
    assert(width > 0 && height > 0 && Math.max(width, height) <= 1024);
    if (encoding === 'rgba') assert.equal(bytes.length, width * height * 4);
  }
}

/** Runs of 128 of one colour. */
const packedPlanes = (pixels: number) => Buffer.alloc((pixels / 128) * 2, Buffer.from([253, 0x40]));

const families = () => [
  icns({ is32: packedPlanes(16 * 16 * 3), s8mk: Buffer.alloc(256, 0x80) }),
  icns({ ic04: Buffer.concat([latin('ARGB'), packedPlanes(16 * 16 * 4)]) }),
  icns({ it32: Buffer.concat([u32(0), packedPlanes(128 * 128 * 3)]) }),
  icns({ ic07: Buffer.concat([latin('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), u32(128), u32(128)]) }),
  icns({ 'ics#': Buffer.alloc(64, 0x55), ics4: Buffer.alloc(128, 0x12) }),
];

function bundle() {
  const localIds = (type: string) => [latin(type), u16(0), u16(0), u16(128)];
  return Buffer.concat([latin('ttxt'), u16(0), u16(1), ...localIds('FREF'), ...localIds('ICN#')]);
}

const resourceMap: FuzzTarget = {
  name: 'resource fork, with its text and icons',
  quickCases: 1500,
  seeds: () => [
    resourceFork([
      { type: 'TEXT', id: 128, name: 'Named', data: latin('Some\rtext') },
      { type: 'STR ', id: 1, data: latin('\x02hi') },
      { type: 'STR#', id: 2, data: stringList('one', 'two') },
      { type: 'vers', id: 1, data: version([1, 0x23, 0x60, 4], '1.2.3b4', 'Long') },
    ]),
    resourceFork([
      { type: 'BNDL', id: 128, data: bundle() },
      { type: 'FREF', id: 128, data: latin('TEXT\0\0\0') },
      ...iconFamily(128, 35),
    ]),
    resourceFork([{ type: 'icns', id: CUSTOM_ICON, data: families()[0]! }]),
    iigsFork(),
  ],
  check(bytes) {
    const { format, resources, damage } = decodeResourceFork(onDemand(bytes));
    assert(resources.length <= bytes.length / 12);
    for (const resource of resources) {
      const { type, data, offset } = resource;
      assert.equal(hexOf(readBytes(data)), hexOf(bytes.subarray(offset, offset + data.length)));
      decodeResourceContent(type, data, decodeStoredText);
      assertDrawable(resourceIcons(resource, resources));
    }
    assertDrawable(ownIcons(macFile({ fork: bytes })));
    return resources.length > 0 && format !== 'other' && damage.length === 0 ? 'whole' : 'rejected';
  },
};

const iconFamilies: FuzzTarget = {
  name: 'icon family',
  quickCases: 1000,
  seeds: families,
  check(bytes) {
    const images = entryIcons(EntryId.colourIcon, bytes);
    assertDrawable([...images, ...entryIcons(EntryId.icon, bytes)]);
    return images.length > 0 ? 'whole' : 'rejected';
  },
};

const ATTRIBUTE_NAMES = [
  'com.apple.metadata:_kMDItemUserTags',
  'com.apple.metadata:kMDItemFinderComment',
  'com.apple.metadata:kMDItemWhereFroms',
  'com.apple.quarantine',
  'com.apple.lastuseddate#PS',
];

const attributeValues: FuzzTarget = {
  name: 'attribute value',
  quickCases: 2000,
  seeds: () => [
    ...Object.values(PLISTS),
    latin('q/0083;5f5e1000;Safari;ID\0'),
    latin('\0\x10\x5e\x5f'.padEnd(16, '\0')),
  ],
  check(bytes) {
    const values = ATTRIBUTE_NAMES.map((name) => decodeAttributeValue(name, bytes, readPlist));
    for (const value of values) assert(JSON.stringify(value).length <= 256 + bytes.length * 100);
    return values.some(({ kind }) => kind !== 'binary') ? 'whole' : 'rejected';
  },
};

export const RESOURCE_TARGETS = [resourceMap, iconFamilies, attributeValues];
