import { decodeBinHex } from '../../../../shared/formats/binhex/decode';
import type { ByteRange } from '../../../../shared/model/bytes';
import { wrappedMember } from '../wrapped-file';
import { classicMetadata } from '../classic-metadata';
import type { ContainerSource, Decoding, ListedMember, Listing } from '../listing';
import { withTidyText } from '../saved-text';
import { decodedFrom } from '../scratch';
import { unreadable } from '../unreadable';
import { binHexSpaces } from './recognise';

/** It has no members when the text holds no file with a whole header. */
export function listTidyBinHex(text: ByteRange, source: Decoding): Listing {
  const members: ListedMember[] = [];
  let headless = false;
  let amidText = false;
  for (const file of decodeBinHex(text, () => (amidText = true))) {
    headless ||= !file;
    if (!file) continue;
    const dataFork = decodedFrom(file.dataFork, source.scratch).pieces();
    const resourceFork = decodedFrom(file.resourceFork, source.scratch).pieces();
    members.push({
      ...wrappedMember(source, classicMetadata(file), dataFork, resourceFork),
      damage: file.damage,
    });
  }
  if (headless)
    members.at(-1)?.damage?.push({ message: 'another BinHex file in the text is cut short in its header' });
  return { members, version: '4', extras: amidText && members.length > 0 ? ['text'] : [] };
}

/** Like `listTidyBinHex`, for text in any of the forms in which editors save it. */
export function listBinHex(source: ContainerSource): Promise<Listing> {
  return withTidyText(source, binHexSpaces, (text) => listTidyBinHex(text, source));
}

export async function list(source: ContainerSource): Promise<Listing> {
  const listing = await listBinHex(source);
  if (listing.members.length > 0) return listing;
  throw unreadable('Its BinHex text is missing, or ends inside the header.');
}
