// A stream can be read only from its start, and members are read in any order, so it is expanded first.
import { createGunzip } from 'node:zlib';
import { chunksOf, totalLength } from '../../../../shared/model/bytes';
import { TwoforkError } from '../../../../shared/model/errors';
import { errorCode } from '../../../platform/files';
import { failedMember, UNLISTED } from '../failures';
import { Feed } from '../feed';
import { checkExpansion, expansionLimit, tooMuchExpansion } from '../limits';
import type { ContainerReader, ContainerSource, Listing } from '../listing';
import { type Compression, EXPANDERS, isClosed, nameInside } from './streams';

type Fault = 'cut-short' | 'garbled';

async function expand(
  { content }: ContainerSource,
  compression: Compression,
  write: (chunk: Uint8Array) => void,
): Promise<Fault | undefined> {
  try {
    if (compression !== 'gzip') return void EXPANDERS[compression](content, write);
    const feed = new Feed(createGunzip({ chunkSize: 1024 * 1024 }), write);
    for (const chunk of chunksOf(content)) await feed.write(chunk);
    return void (await feed.end());
  } catch (error) {
    const code = errorCode(error);
    if (error instanceof TwoforkError || (code && !code.startsWith('Z_'))) throw error;
    const isCut = compression === 'gzip' ? code === 'Z_BUF_ERROR' : !isClosed(content, compression);
    return isCut ? 'cut-short' : 'garbled';
  }
}

export async function listCompressed(
  source: ContainerSource,
  compression: Compression,
  reader: ContainerReader,
): Promise<Listing> {
  const expanded = source.scratch.create();
  const limit = expansionLimit(source);
  const fault = await expand(source, compression, (chunk) => {
    if (expanded.length + chunk.length > limit) throw tooMuchExpansion(source);
    expanded.write(chunk);
  });
  const name = nameInside(source.name);
  const listing = await expanded.read((content) => reader.list({ ...source, content, name }));
  const { members, notices = [] } = listing;
  checkExpansion(source, totalLength(members.flatMap(({ content }) => content ?? [])));
  // The checksum covers the whole stream, so no member can be vouched for without it.
  if (fault === 'garbled') {
    const message = `the ${compression} stream around it is garbled`;
    for (const member of members) if (member.content) member.damage = [...(member.damage ?? []), { message }];
  } else if (fault) {
    const message = `The ${compression} stream is cut short before its checksum, so the files that came out of it could not be checked.`;
    notices.push({ code: 'note', message });
    if (!members.some(({ segments }) => segments[0] === UNLISTED))
      members.push(failedMember([UNLISTED], 'damaged', message, 'Get another copy.'));
  }
  return { ...listing, notices, expanded: expanded.pieces() };
}
