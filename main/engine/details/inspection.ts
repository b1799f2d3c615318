import type { Selection } from '../../../shared/details/description';
import { expandedIfPossible } from '../../../shared/formats/dcmp/expand';
import type { IconImage } from '../../../shared/formats/icons/icon-image';
import { entryIcons, resourceIcons } from '../../../shared/formats/icons/resource-icons';
import { forkOfFile } from '../../../shared/formats/resource-fork/decode';
import type { ResourceFork } from '../../../shared/formats/resource-fork/resource';
import { type ByteRange, rangeOf, readHead, sliceRange } from '../../../shared/model/bytes';
import { decodeName } from '../../../shared/model/encodings';
import { assertNever, TwoforkError } from '../../../shared/model/errors';
import { LIMITS } from '../../../shared/model/limits';
import type { NameEncoding } from '../../../shared/model/options';
import type { OpenedSource } from '../open-source';
import { storedEntries, type StoredFile } from './stored-entries';

/** An open source with its tables and resource map read, valid until the source is closed. */
export class Inspection {
  readonly stored: StoredFile;
  readonly fork: ResourceFork;
  /** The data is the fork, as in a `.dfont`. */
  readonly forkIsInData: boolean;

  constructor(
    readonly opened: OpenedSource,
    readonly encoding: NameEncoding,
  ) {
    this.stored = storedEntries(opened);
    ({ fork: this.fork, isInData: this.forkIsInData } = forkOfFile(opened.file));
  }

  readonly decodeText = (bytes: Uint8Array): string => decodeName(bytes, this.encoding);

  bytes(selection: Selection): ByteRange {
    const range = this.find(selection);
    if (range) return range;
    throw new TwoforkError('source-changed', 'The file no longer holds these bytes.', 'Select it again.');
  }

  icons(selection: Selection): IconImage[] {
    const resource = selection.of === 'resource' && this.fork.resources[selection.index];
    if (resource) return resourceIcons(resource, this.fork.resources);
    const entry = selection.of === 'entry' && this.stored.entries[selection.index];
    return entry ? entryIcons(entry.id, readHead(entry.content, LIMITS.metadataBytes)) : [];
  }

  private find(selection: Selection): ByteRange | undefined {
    const { file, parts } = this.opened;
    switch (selection.of) {
      case 'dataFork':
      case 'resourceFork':
        return file[selection.of];
      case 'part':
        return parts[selection.index]?.content;
      case 'header': {
        const content = parts[selection.index]?.content;
        return content && sliceRange(content, 0, this.stored.parts[selection.index]?.headerLength);
      }
      case 'entry':
        return this.stored.entries[selection.index]?.content;
      case 'resource': {
        const resource = this.fork.resources[selection.index];
        return resource && expandedIfPossible(resource).data;
      }
      case 'attribute': {
        const value = file.attributes.get(selection.name);
        return value && rangeOf(value);
      }
      case 'hole': {
        const content = parts[selection.part]?.content;
        const hole = this.stored.parts[selection.part]?.holes[selection.index];
        return content && hole && sliceRange(content, hole.offset, hole.length);
      }
      default:
        return assertNever(selection);
    }
  }
}
