// Archives that show no Mac metadata from outside. They get no notice, but a survey must not call them empty of it.
import { filetypename } from 'magic-bytes.js';
import { type ByteRange, readBytes, startOf } from '../../shared/model/bytes';
import type { UnopenedArchive } from '../../shared/model/job';
import type { Recognised } from './containers/listing';

/** The kinds that hold other files: the library's names for them, and the usual ones. */
const ARCHIVE_KINDS = new Map([
  ...'7z bz2 cab gz iso lz rar rpm xar xz zip'.split(' ').map((kind) => [kind, kind] as const),
  ['lz2', 'lz4'],
  ['z', 'Z'],
]);
/** The library does not know these, or cannot tell them from other files. */
const KINDS_BY_NAME = /\.(arj|deb|lha|lzh|lzma|tzst|zst)$/i;
/** Documents and programs are zips inside, and are no archives to their users. */
const ZIP_NAME = /^[^.]*$|\.(zipx?|cbz)$/i;
const SIGNATURE_LENGTH = 16;
const ISO_SIGNATURE_AT = 0x8001;

/** Such as `7z`. Undefined for any other file. */
export function otherArchiveKind(content: ByteRange, name: string): string | undefined {
  const isIso = /\.iso$/i.test(name) && content.length > ISO_SIGNATURE_AT + SIGNATURE_LENGTH;
  const signature = isIso
    ? readBytes(content, ISO_SIGNATURE_AT, SIGNATURE_LENGTH)
    : startOf(content, SIGNATURE_LENGTH);
  const [kind] = filetypename(signature).flatMap((each) => ARCHIVE_KINDS.get(each) ?? []);
  if (kind === 'zip') return ZIP_NAME.test(name) ? kind : undefined;
  return kind ?? KINDS_BY_NAME.exec(name)?.[1]?.toLowerCase();
}

/** `container`: what the list of formats makes of the file. One that is not quiet has a notice instead. */
export function unopenedArchive(
  content: ByteRange,
  name: string,
  container: (Recognised & { kind: { id: string } }) | undefined,
  { open }: { open?: boolean },
): UnopenedArchive | undefined {
  if (container)
    return container.quiet
      ? { kind: container.kind.id, canBeOpened: !open && !container.instead }
      : undefined;
  const kind = otherArchiveKind(content, name);
  return kind === undefined ? undefined : { kind, canBeOpened: false };
}
