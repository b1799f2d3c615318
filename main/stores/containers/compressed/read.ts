// A stream can be read only from its start, and members are read in any order, so it is expanded first.
import { totalLength } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { errorCode } from '../../../platform/files';
import { UNLISTED, unlistedMembers } from '../failures';
import { checkExpansion, expansionLimit, tooMuchExpansion } from '../limits';
import type { ContainerKind, ContainerReader, ContainerSource, Decoded, Listing } from '../listing';
import { unreadable } from '../unreadable';
import { isCodecFault, STREAM_CODECS } from './codecs';
import { type Compression, expandFirst, isClosed, nameInside } from './streams';

type Fault = 'cut short' | 'garbled';

function expand(source: ContainerSource, compression: Compression, into: Decoded): Fault | undefined {
  const limit = expansionLimit(source);
  let fault: Fault | undefined;
  try {
    STREAM_CODECS[compression](source.content, (chunk) => {
      if (into.length + chunk.length > limit) throw tooMuchExpansion(source);
      into.write(chunk);
    });
  } catch (error) {
    if (!isCodecFault(error)) throw error;
    fault = errorCode(error) === 'Z_BUF_ERROR' ? 'cut short' : 'garbled';
  }
  return compression === 'gzip' || isClosed(source.content, compression) ? fault : 'cut short';
}

export async function listCompressed(
  source: ContainerSource,
  compression: Compression,
  kind: ContainerKind,
  reader: ContainerReader,
): Promise<Listing> {
  const expanded = source.scratch.create();
  const fault = expand(source, compression, expanded);
  const name = nameInside(source.name);
  const listing = await expanded.read((content) => {
    // Only its start, or its name, has been looked at so far.
    const { what, instead } = kind.recognise(content, name, source.metadata) ?? {};
    if (what && !instead) return reader.list({ ...source, content, name });
    if (fault) throw unreadable(`Its ${compression} stream is ${fault}.`);
    if (!instead) throw unreadable(`What its ${compression} stream holds is not what its name says.`);
    const message = `It is ${what} in ${compression}, which Twofork does not read.`;
    throw new TwoforkError('unsupported', message, expandFirst(compression, instead));
  });
  const { members, notices = [] } = listing;
  checkExpansion(source, totalLength(members.flatMap(({ content }) => content ?? [])));
  // The checksum covers the whole stream, so no member can be vouched for without it.
  if (fault === 'garbled') {
    const message = `the ${compression} stream around it is garbled`;
    for (const member of members) if (member.content) member.damage = [...(member.damage ?? []), { message }];
  } else if (fault) {
    const message = `The ${compression} stream is cut short before its checksum, so the files that came out of it could not be checked.`;
    notices.push({ code: 'note', message });
    if (!members.some(({ segments }) => segments[0] === UNLISTED)) members.push(unlistedMembers(message));
  }
  return { ...listing, notices, expanded: expanded.pieces() };
}
