// What NuFX and Binary II have in common: ProDOS files by their paths, whose data has to be expanded to be checked.
import { bareFacts, type VolumeFacts } from '../../../shared/formats/volume/volume';
import { asciiBytes, asciiText } from '../../../shared/model/bytes';
import { fromMacTime } from '../../../shared/model/dates';
import { decodeClassicName, encodingInFinderInfo } from '../../../shared/model/encodings';
import { isCodecFault } from './compressed/codecs';
import { metadataOf } from './disks/metadata';
import { checkPath, expansionLimit, tooMuchExpansion } from './limits';
import type { ContainerSource, ListedMember } from './listing';
import type { MemberMetadata } from './member-content';
import { folderNameFor } from './names';
import type { Piece } from './pieces';

/** A member with no content yet. One without a name takes its archive's. */
export function appleIIMember(
  source: ContainerSource,
  kind: ListedMember['kind'],
  path: Uint8Array,
  separator: number,
  facts: Partial<VolumeFacts>,
): ListedMember & { mac: MemberMetadata } {
  const text = asciiText(path);
  const names = (separator === 0 ? [text] : text.split(String.fromCharCode(separator)))
    .filter((name) => name !== '')
    .map(asciiBytes);
  const marked = encodingInFinderInfo(facts.finderInfo);
  const segments = names.map((name, index) =>
    decodeClassicName(name, source.encoding, index === names.length - 1 ? marked : undefined),
  );
  checkPath(segments);
  return {
    segments: segments.length > 0 ? segments : [folderNameFor(source.name)],
    kind,
    // A copy, since passing a view to another thread would copy the whole buffer behind it.
    mac: metadataOf(bareFacts(names.at(-1)?.slice() ?? '', facts), [], 0),
    modifiedMs: fromMacTime(facts.modified ?? 0) ?? source.modifiedMs,
    mode: kind === 'folder' ? undefined : 0o644,
  };
}

/** Returns false if a checksum of its own fails, and throws at other damage. */
export type Expansion = (write: (bytes: Uint8Array) => void) => boolean;

export interface Expanded {
  pieces: Piece[];
  length: number;
  fault?: 'garbled' | 'checksum';
}

/** Expands the members of one archive, within the limit on their total size. */
export class Expander {
  private left: number;

  constructor(private readonly source: ContainerSource) {
    this.left = expansionLimit(source);
  }

  /** What came before a fault is kept, for salvage. */
  expand(expansion: Expansion): Expanded {
    const output = this.source.scratch.create();
    let fault: Expanded['fault'];
    try {
      const holds = expansion((bytes) => {
        if ((this.left -= bytes.length) < 0) throw tooMuchExpansion(this.source);
        output.write(bytes);
      });
      if (!holds) fault = 'checksum';
    } catch (error) {
      if (!isCodecFault(error)) throw error;
      fault = 'garbled';
    }
    return { pieces: output.pieces(), length: output.length, fault };
  }
}
