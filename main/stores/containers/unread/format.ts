// Archives that may hold Mac metadata, and which Twofork only names.
import type { ByteRange } from '../../../../shared/model/bytes';
import type { Format } from '../../format';
import { byteAt, textAt } from '../buffers';
import { orCompressed } from '../compressed/kind';
import type { Recognised } from '../listing';

const WITH_BSDTAR =
  'Make a tar of it with "bsdtar -cf NEW.tar --format pax @FILE", and convert that with --open.';
const WITH_UNAR = 'Unpack it with "unar -k hidden FILE", and convert the result.';
const HEAD = 76;

const FORMS: { what: string; magic: RegExp; name?: RegExp; instead?: string }[] = [
  { what: 'a xar archive', magic: /^xar!\0[\x1c-\xff]\0\x01/ },
  { what: 'a cpio archive', magic: /^(070707[0-7]{70}|07070[12][\da-f]{70})/i },
  // Two bytes are too few to go by alone.
  { what: 'a cpio archive', magic: /^(\xc7\x71|\x71\xc7)/, name: /\.(cpio|cpgz)$/i },
  { what: 'a tar archive in compress', magic: /^\x1f\x9d/, name: /\.(tar\.z|taz|tz)$/i },
  { what: 'a tar archive in Zstandard', magic: /^\x28\xb5\x2f\xfd/, name: /\.(tar\.zstd?|tzst)$/i },
  { what: 'a tar archive in LZ4', magic: /^\x04\x22\x4d\x18/, name: /\.tar\.lz4$/i },
  { what: 'a tar archive in lzip', magic: /^LZIP/, name: /\.(tar\.lz|tlz)$/i },
  { what: 'a tar archive in LZMA', magic: /^\x5d\0/, name: /\.(tar\.lzma|tlz)$/i },
  { what: 'a PackIt archive', magic: /^PMag[\x01-\x3f].*\0|^PMa[1-6].*[^\t-~]/s, instead: WITH_UNAR },
  {
    what: 'one segment of a StuffIt archive',
    magic: /^\xb0\x56\0[\x01-\x63][\x01-\x3f]/,
    instead:
      'Put all its segments in one folder, join them with StuffIt Expander, and convert the result with --open.',
  },
  {
    what: 'an AppleLink archive',
    magic: /^.\0.\0fZink/s,
    instead: 'Copy its files out with CiderPress II as AppleSingle, and convert those.',
  },
  {
    what: 'an Apple Archive',
    magic: /^(AA01|YAA1)..TYP1|^pbz[e4zxb]\0\0\0\0/s,
    instead: 'Open it with Archive Utility on a Mac, and convert the result.',
  },
];
/** The first byte is compared alone, since making a string for every file is slow. */
const FIRST_BYTES = Buffer.from('x0\xc7\x71\x1f\x28\x04L\x5dP\xb0AYp', 'latin1');
/** AppleLink starts with a count, and has its signature after that. */
const APPLELINK = { at: 5, byte: 0x5a };

function recognise(content: ByteRange, name: string): Recognised | undefined {
  if (!FIRST_BYTES.includes(byteAt(content, 0)) && byteAt(content, APPLELINK.at) !== APPLELINK.byte)
    return undefined;
  const head = textAt(content, 0, HEAD);
  const form = FORMS.find((each) => each.magic.test(head) && (each.name?.test(name) ?? true));
  return form && { what: form.what, instead: form.instead ?? WITH_BSDTAR };
}

export const unreadArchiveFormat: Format = {
  id: 'unread-archive',
  title: 'Archive',
  family: 'wrapper',
  container: orCompressed({
    id: 'unread-archive',
    opensWith: 'open',
    recognise,
  }),
};
