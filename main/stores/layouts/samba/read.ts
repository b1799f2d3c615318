import { attributesOfStreams } from '../../../../shared/formats/afp-info/afp-info';
import { removeAddedZeros } from '../../../../shared/formats/netatalk/added-zero';
import { awaitsNetatalk, FORK_ATTRIBUTE, NETATALK_FILLER } from '../../../../shared/formats/netatalk/headers';
import { takeStreams } from '../../../../shared/formats/samba/streams';
import type { ByteRange } from '../../../../shared/model/bytes';
import { emptyMetadata } from '../../../../shared/model/mac-file';
import type { ServerEscapes } from '../../../../shared/naming/types';
import { platform } from '../../../platform/current';
import type { Handle } from '../../../platform/platform';
import { mergeInto } from '../../merge';
import { decodeNativeAttributes } from '../native/read';
import type { ServerLayer } from '../../servers/server-layer';
import { takeMetadata } from '../netatalk/read';

/** Takes a server's own attributes out of the map and decodes them. */
export function takeServerAttributes(attributes: Map<string, ByteRange>): ServerLayer | undefined {
  const header = takeMetadata(attributes);
  const { streams, damage } = takeStreams(attributes);
  if (!header && streams.size === 0) return undefined;

  const metadata = header?.metadata ?? emptyMetadata();
  // Both hold Finder info only where a share's fruit:metadata was changed, and the stream is then the later.
  const fromStreams = decodeNativeAttributes(attributesOfStreams(streams));
  mergeInto(fromStreams, metadata);
  const fork = attributes.get(FORK_ATTRIBUTE);
  if (fork && fromStreams.resourceFork.length === 0) {
    attributes.delete(FORK_ATTRIBUTE);
    fromStreams.resourceFork = fork;
  }
  if (header) removeAddedZeros(attributes);
  const isSamba =
    streams.size > 0 || (header && header.layout.filler !== NETATALK_FILLER && awaitsNetatalk(header.layout));
  return {
    server: isSamba ? 'samba' : 'netatalk',
    metadata: fromStreams,
    damage: [...(header?.damage ?? []), ...damage],
  };
}

/** For a file that has none of a server's Mac metadata, though its name may be a server's spelling. */
export function escapesOfBareFile(file: Handle, name: string): ServerEscapes | undefined {
  return /[\uf001-\uf029]/.test(name) && platform().wasMadeBySamba?.(file) ? 'samba' : undefined;
}
