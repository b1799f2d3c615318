// Archives in which macOS keeps metadata, and which Twofork only names.
import type { ByteRange } from '../../../../shared/model/bytes';
import type { Format } from '../../format';
import { byteAt, textAt } from '../buffers';
import { orCompressed } from '../compressed/kind';

const INSTEAD =
  'Make a tar of it with "bsdtar -cf NEW.tar --format pax @FILE", and convert that with --open.';
const HEAD = 76;

const FORMS = [
  { what: 'a xar archive', magic: /^xar!\0[\x1c-\xff]\0\x01/ },
  { what: 'a cpio archive', magic: /^(070707[0-7]{70}|07070[12][\da-f]{70})/i },
  // Two bytes are too few to go by alone.
  { what: 'a cpio archive', magic: /^(\xc7\x71|\x71\xc7)/, name: /\.(cpio|cpgz)$/i },
  { what: 'a tar archive in compress', magic: /^\x1f\x9d/, name: /\.(tar\.z|taz|tz)$/i },
  { what: 'a tar archive in Zstandard', magic: /^\x28\xb5\x2f\xfd/, name: /\.(tar\.zstd?|tzst)$/i },
  { what: 'a tar archive in LZ4', magic: /^\x04\x22\x4d\x18/, name: /\.tar\.lz4$/i },
  { what: 'a tar archive in lzip', magic: /^LZIP/, name: /\.(tar\.lz|tlz)$/i },
  { what: 'a tar archive in LZMA', magic: /^\x5d\0/, name: /\.(tar\.lzma|tlz)$/i },
];
/** These spare most files the making of a text. */
const FIRST_BYTES = Buffer.from('x0\xc7\x71\x1f\x28\x04L\x5d', 'latin1');

function formOf(content: ByteRange, name: string): string | undefined {
  if (!FIRST_BYTES.includes(byteAt(content, 0))) return undefined;
  const head = textAt(content, 0, HEAD);
  return FORMS.find((form) => form.magic.test(head) && (form.name?.test(name) ?? true))?.what;
}

export const unreadArchiveFormat: Format = {
  id: 'unread-archive',
  title: 'Archive',
  family: 'wrapper',
  container: orCompressed({
    id: 'unread-archive',
    opensWith: 'open',
    recognise(content, name) {
      const what = formOf(content, name);
      return what === undefined ? undefined : { what, instead: INSTEAD };
    },
  }),
};
