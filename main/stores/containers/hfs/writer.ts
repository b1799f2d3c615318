// Writes each fork as it comes, and at the end the catalog of those that went in.
import fs from 'node:fs';
import { catalogRows, type NewFile } from '../../../../shared/formats/hfs/write/catalog';
import type { NewGeometry } from '../../../../shared/formats/hfs/write/geometry';
import { encodeVolume } from '../../../../shared/formats/hfs/write/volume';
import {
  deviceHeadLength,
  type Drivers,
  encodeDeviceHead,
} from '../../../../shared/formats/partition-map/write';
import { FORKS } from '../../../../shared/formats/volume/volume';
import { chunksOf, lazyRange, readBuffer } from '../../../../shared/model/bytes';
import { scriptOfEncoding } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import type { Notice } from '../../../../shared/model/job';
import type { ConvertOptions } from '../../../../shared/model/options';
import type { ArchiveWriter, MemberOutline, NewMember } from '../../sink';
import { encodingOf } from './names';
import { bootBlocksOf } from './startup';
import { factsOf } from './store';
import { VolumeTree } from './tree';

const BUFFER_LENGTH = 256 * 1024;

/** Paths start with the volume's name. */
export interface ArrangedImage {
  options: ConvertOptions;
  geometry: NewGeometry;
  drivers: Drivers | undefined;
  rootPath: string[];
  systemFile: string[] | undefined;
  /** What room was made for, by path. */
  sizes: Map<string, MemberOutline>;
  listedAt(path: string[]): string[];
  notices: Notice[];
}

export class ImageWriter implements ArchiveWriter {
  private readonly tree: VolumeTree;
  private readonly volumeAt: number;
  private readonly buffer = readBuffer(BUFFER_LENGTH);
  private nextBlock: number;
  private bootBlocks: Uint8Array | undefined;

  constructor(
    private readonly fd: number,
    private readonly image: ArrangedImage,
  ) {
    const { options, geometry, drivers } = image;
    this.tree = new VolumeTree(options);
    this.volumeAt = drivers ? deviceHeadLength(drivers) : 0;
    this.nextBlock = geometry.extentsBlocks + geometry.catalogBlocks;
    fs.ftruncateSync(fd, this.volumeAt + geometry.length);
  }

  *write(member: NewMember): Iterable<number> {
    const { options, geometry, sizes, systemFile } = this.image;
    const path = this.image.listedAt(member.path);
    const file = member.layout.readsBackAs;
    const facts = factsOf(file, { name: file.name, isTop: path.length === 1 }, options);
    if (file.kind === 'folder') return this.tree.add(path, { kind: 'folder', facts, children: [] });

    const planned = sizes.get(path.join(':'));
    if (
      file.dataFork.length > (planned?.dataBytes ?? 0) ||
      file.resourceFork.length > (planned?.resourceBytes ?? 0)
    )
      throw new TwoforkError('source-changed', 'It has grown since room was made for it.');
    const item: NewFile = {
      kind: 'file',
      facts,
      dataFork: { length: 0, first: 0 },
      resourceFork: { length: 0, first: 0 },
    };
    const start = this.offsetOf(this.nextBlock);
    let [block, end, isWhole] = [this.nextBlock, start, false];
    try {
      for (const fork of FORKS) {
        item[fork] = { length: file[fork].length, first: block };
        end = this.offsetOf(block);
        for (const chunk of chunksOf(file[fork], this.buffer)) {
          end = this.put(chunk, end);
          yield chunk.length;
        }
        block += Math.ceil(file[fork].length / geometry.blockSize);
      }
      if (path.join(':') === systemFile?.join(':')) this.bootBlocks = bootBlocksOf(file.resourceFork);
      isWhole = true;
    } finally {
      if (!isWhole) this.erase(start, end);
    }
    this.nextBlock = block;
    this.tree.add(path, item);
  }

  finish(): void {
    const { tree, bootBlocks } = this;
    const { options, geometry, drivers, rootPath, systemFile, notices } = this.image;
    const blessed = systemFile && tree.folderAt(systemFile.slice(0, -1));
    if (systemFile && !bootBlocks)
      notices.push({
        code: 'note',
        message: 'Its System file gave no boot blocks, so the disk will not start a Mac.',
      });
    const marks = { blessed, bootBlocks, script: scriptOfEncoding(encodingOf(options)) };
    for (const { offset, bytes } of encodeVolume(
      catalogRows(tree.folderAt(rootPath)),
      geometry,
      this.nextBlock,
      marks,
    ))
      this.put(bytes, this.volumeAt + offset);
    if (drivers) this.put(encodeDeviceHead(drivers, geometry.length), 0);
  }

  private offsetOf(block: number): number {
    const { start, blockSize } = this.image.geometry;
    return this.volumeAt + start + block * blockSize;
  }

  /** Returns where the bytes end. */
  private put(bytes: Uint8Array, offset: number): number {
    for (let done = 0; done < bytes.length;)
      done += fs.writeSync(this.fd, bytes, done, bytes.length - done, offset + done);
    return offset + bytes.length;
  }

  /** A file that fails leaves none of its bytes in the free room. */
  private erase(start: number, end: number): void {
    let at = start;
    for (const zeros of chunksOf(lazyRange(end - start, (target) => target.fill(0))))
      at = this.put(zeros, at);
  }
}
