import { decodeMacBinary } from '../../../../shared/formats/macbinary/decode';
import { wrappedMember } from '../wrapped-file';
import { classicMetadata } from '../classic-metadata';
import type { ContainerSource, Extra, ListedMember, Listing } from '../listing';
import { type Piece, slicePieces } from '../pieces';

/** `whole` are the pieces that make up the content, where that is not the container's own. */
export function list(
  source: ContainerSource,
  whole: Piece[] = [{ offset: 0, length: source.content.length }],
): Listing {
  const members: ListedMember[] = [];
  const extras = new Set<Extra>();
  let version: string | undefined;
  for (const file of decodeMacBinary(source.content)) {
    source.checkpoint();
    version ??= String(file.header.version);
    const metadata = classicMetadata({ ...file.header, comment: file.comment });
    const dataFork = slicePieces(whole, file.dataOffset, file.dataFork.length);
    const resourceFork = slicePieces(whole, file.resourceOffset, file.resourceFork.length);
    members.push({ ...wrappedMember(source, metadata, dataFork, resourceFork), damage: file.damage });
    if (file.hasTrailer) extras.add('data');
    if (file.hasSecondaryHeader) extras.add('metadata');
  }
  return { members, version, extras: [...extras] };
}
