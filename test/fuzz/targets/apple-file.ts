import assert from 'node:assert';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timeArgument } from '../../../main/platform/files';
import { appleSingleFor } from '../../../main/stores/layouts/single/encode';
import { fullHeaderFor, macosHeaderFor } from '../../../main/stores/layouts/double/encode';
import { macosMetadataFor } from '../../../main/stores/shown-metadata';
import { differences } from '../../../main/stores/compare';
import { readStored } from '../../../main/stores/read';
import {
  decodeAttributeBlock,
  encodeAttributeBlock,
} from '../../../shared/formats/apple-file/attribute-block';
import { decodeAppleFile } from '../../../shared/formats/apple-file/decode';
import { encodeAppleSingle, encodeFullHeader } from '../../../shared/formats/apple-file/encode';
import { decodeEntryFields } from '../../../shared/formats/apple-file/entry-fields';
import { readLayout } from '../../../shared/formats/apple-file/layout';
import { checksum, decodeCarrier, encodeCarrier, isCarrier } from '../../../shared/formats/carrier/carrier';
import { hexOf, readBytes, totalLength } from '../../../shared/model/bytes';
import { fileInfoOf, finderInfoOf } from '../../../shared/model/file-info';
import { CARRIER_ATTRIBUTE, GENERATIONS, type MacFile } from '../../../shared/model/mac-file';
import { FINDER_INFO, MODIFIED } from '../../support/containers';
import { type FuzzTarget, onDemand, unlessRefused } from '../run';
import { assertWraps } from './containers';
import { inHex, joined, sampleFiles } from './samples';

const ENTRY_9_OFFSET = 50;

const singles = (carry: boolean) =>
  sampleFiles().flatMap((file) =>
    GENERATIONS.map((header) => joined(appleSingleFor(file, { carry, header }).encoded)),
  );

const headers = () =>
  sampleFiles().flatMap((file) => [
    joined(macosHeaderFor(file, { carry: true }, file).encoded),
    ...GENERATIONS.map((header) => joined(fullHeaderFor(file, { carry: false, header }).encoded)),
  ]);

/** As the first Intel Macs wrote it: every integer of the table swapped. */
function littleEndian(single: Buffer) {
  const swapped = Buffer.from(single);
  swapped.subarray(26, 26 + 12 * swapped.readUInt16BE(24)).swap32();
  swapped.subarray(0, 8).swap32();
  swapped.subarray(24, 26).swap16();
  return swapped;
}

const appleFile: FuzzTarget = {
  name: 'AppleSingle and AppleDouble, with the fields of every entry',
  quickCases: 3000,
  seeds: () => [...singles(false), ...headers(), littleEndian(singles(false)[0]!)],
  check(bytes) {
    const decoded = decodeAppleFile(onDemand(bytes));
    if (!decoded) return 'rejected';
    const { metadata, dataFork, layout, damage } = decoded;
    const forks = totalLength([readBytes(dataFork), readBytes(metadata.resourceFork)]);
    const held = totalLength([...metadata.entries.values(), ...metadata.attributes.values()]);
    // A short Finder info is padded, and the forks of a damaged file may overlap the rest.
    assert(forks + held <= bytes.length * (damage.length > 0 ? 3 : 1) + FINDER_INFO.length);
    for (const [id, entry] of metadata.entries) {
      for (const kind of ['file', 'folder'] as const)
        decodeEntryFields(id, entry, { dialect: layout.dialect, kind });
    }
    fileInfoOf(metadata);
    finderInfoOf(metadata);
    if (damage.length > 0) return 'rejected';

    const encoded =
      layout.kind === 'single' ? encodeAppleSingle(metadata, dataFork) : encodeFullHeader(metadata);
    const again = decodeAppleFile(onDemand(joined(encoded)))!;
    assert.deepEqual(again.damage, []);
    assert.equal(hexOf(readBytes(again.metadata.resourceFork)), hexOf(readBytes(metadata.resourceFork)));
    if (layout.kind === 'single') assert.equal(hexOf(readBytes(again.dataFork)), hexOf(readBytes(dataFork)));
    const telling = (entries: Map<number, Uint8Array>) =>
      inHex(new Map([...entries].filter(([id, entry]) => id !== 9 || entry.some(Boolean))));
    assert.deepStrictEqual(telling(again.metadata.entries), telling(metadata.entries));
    assert.deepStrictEqual(inHex(again.metadata.attributes), inHex(metadata.attributes));
    return 'whole';
  },
};

const attributeBlock: FuzzTarget = {
  name: 'attribute block',
  quickCases: 2000,
  seeds: () =>
    sampleFiles().map(({ attributes }) =>
      encodeAttributeBlock(FINDER_INFO, new Map([...attributes, ['a', FINDER_INFO]]), ENTRY_9_OFFSET),
    ),
  check(bytes) {
    const { attributes, faults } = decodeAttributeBlock(bytes, ENTRY_9_OFFSET);
    assert(totalLength(attributes.values()) <= bytes.length);
    if (faults.length > 0) return 'rejected';
    const again = decodeAttributeBlock(
      encodeAttributeBlock(FINDER_INFO, attributes, ENTRY_9_OFFSET),
      ENTRY_9_OFFSET,
    );
    assert.deepStrictEqual([again.faults, inHex(again.attributes)], [[], inHex(attributes)]);
    return 'whole';
  },
};

function withChecksum(carrier: Buffer) {
  if (carrier.length >= 4) carrier.writeUInt32BE(checksum(carrier.subarray(0, -4)), carrier.length - 4);
  return carrier;
}

const carrier: FuzzTarget = {
  name: 'carrier',
  quickCases: 2000,
  seeds: () =>
    sampleFiles().map((file) => {
      const placement = { name: 'another name', modifiedMs: MODIFIED };
      return macosMetadataFor(file, placement, { carry: true, wrapped: true }).metadata.attributes.get(
        CARRIER_ATTRIBUTE,
      )!;
    }),
  repair: withChecksum,
  async check(bytes) {
    const decoded = await unlessRefused(() => decodeCarrier(bytes));
    if (!decoded) return 'rejected';
    const encoded = encodeCarrier(decoded);
    assert(encoded.length <= bytes.length);
    const { name, entries, attributes } = decodeCarrier(encoded);
    assert.deepStrictEqual(
      [name, entries.map(({ id }) => id), inHex(attributes)],
      [decoded.name, decoded.entries.map(({ id }) => id), inHex(decoded.attributes)],
    );
    return 'whole';
  },
};

function readFromDisk(
  folder: string,
  name: string,
  modifiedMs: number,
  content: Uint8Array,
  header?: Uint8Array,
) {
  const [path, headerPath] = [join(folder, 'main'), join(folder, 'header')];
  writeFileSync(path, content);
  utimesSync(path, timeArgument(modifiedMs), timeArgument(modifiedMs));
  if (header) writeFileSync(headerPath, header);
  try {
    const stored = readStored(
      { kind: 'file', path, name, headers: header ? [{ path: headerPath, style: 'dot' }] : [] },
      // Without `all`, a lone header with no fork would stay a plain file.
      { encoding: 'auto', all: true },
    );
    stored.close();
    return stored;
  } finally {
    for (const each of [path, headerPath]) rmSync(each, { force: true });
  }
}

function assertSurvives(file: MacFile, folder: string) {
  const placement = { name: 'placed', modifiedMs: MODIFIED };
  const data = readBytes(file.dataFork);
  const ways: Record<string, [Uint8Array, Uint8Array?]> = {
    macOS: [data, joined(macosHeaderFor(file, { carry: true }, placement).encoded)],
  };
  for (const header of GENERATIONS) {
    ways[`single ${header}`] = [joined(appleSingleFor(file, { carry: true, header }, placement).encoded)];
    ways[`double ${header}`] = [
      data,
      joined(fullHeaderFor(file, { carry: true, header }, placement).encoded),
    ];
  }
  for (const [way, parts] of Object.entries(ways)) {
    const again = readFromDisk(folder, placement.name, MODIFIED, ...parts);
    const found = [...again.damage, ...differences(file, again.file, { times: true })];
    assert.deepEqual(found, [], `through ${way}: ${JSON.stringify(found)}`);
  }
}

const conversion: FuzzTarget = {
  name: 'whatever reads as whole survives every header and wrapper',
  quickCases: 150,
  seeds: () => [...singles(false), ...singles(true), ...headers()],
  repair(bytes) {
    for (const { offset, length } of readLayout(onDemand(bytes))?.descriptors ?? []) {
      const entry = bytes.subarray(offset, offset + length);
      if (isCarrier(entry)) withChecksum(entry);
    }
    return bytes;
  },
  async check(bytes, folder) {
    const stored = await unlessRefused(() => readFromDisk(folder, 'sample.as', MODIFIED, bytes));
    if (!stored || stored.damage.length > 0 || stored.file.plain) return 'rejected';
    assertSurvives(stored.file, folder);
    await assertWraps(stored.file, folder);
    return 'whole';
  },
};

export const APPLE_FILE_TARGETS = [appleFile, attributeBlock, carrier, conversion];
