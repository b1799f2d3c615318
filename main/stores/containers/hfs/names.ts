// Names on an HFS volume: short, in one classic encoding, and without a colon.
import { MAX_NAME_BYTES } from '../../../../shared/formats/hfs/catalog-records';
import { MAX_NAME_BYTES as MAX_VOLUME_NAME_BYTES } from '../../../../shared/formats/hfs/master-block';
import { nameKey } from '../../../../shared/formats/hfs/write/name-order';
import { NO_BYTES } from '../../../../shared/model/bytes';
import { decodeClassicName, encodeName } from '../../../../shared/model/encodings';
import { TwoforkError } from '../../../../shared/model/errors';
import type { ConvertOptions, NameEncoding } from '../../../../shared/model/options';
import { encodeRawName, hasRawBytes } from '../../../../shared/model/text';
import type { RuleSet } from '../../../../shared/naming/rule-set';

type Encoded = Pick<ConvertOptions, 'encoding'>;

export const encodingOf = ({ encoding }: Encoded): NameEncoding =>
  encoding === 'auto' ? 'mac-roman' : encoding;

/** `name` is spelled already. */
export function bytesOfName(name: string, options: Encoded): Uint8Array {
  return encodeName(name, encodingOf(options)) ?? NO_BYTES;
}

function spell(name: string, options: Encoded): string {
  const encoding = encodingOf(options);
  const text = hasRawBytes(name) ? decodeClassicName(encodeRawName(name), encoding) : name.normalize();
  // Mac OS X shows the slash of a Mac name as a colon, which goes back. Apple's checker refuses "." and "..".
  const legal = text
    .replaceAll(':', '/')
    .replace(/\0|\p{Surrogate}/gu, '_')
    .replace(/^\.(?=\.?$)/, '_');
  const nearest = (letter: string): string =>
    [letter, letter.normalize('NFKD').replace(/[\p{M}:]/gu, '')].find(
      (each) => each && encodeName(each, encoding),
    ) ?? '_';
  const bytes = encodeName(legal, encoding) ?? bytesOfName(legal.replace(/.\p{M}*/gsu, nearest), options);
  return decodeClassicName(bytes, encoding);
}

export function hfsNames(options: Encoded): RuleSet {
  return {
    ignoresCase: true,
    numberMark: ' ',
    fold: (name) => nameKey(bytesOfName(spell(name, options), options)),
    spell: (name, suffix) => spell(name + suffix, options),
    excess: (name) => bytesOfName(spell(name, options), options).length - MAX_NAME_BYTES,
  };
}

/** A volume's name is shorter still. */
export function fitVolumeName(name: string, options: Encoded): string {
  const letters = [...spell(name, options)].slice(0, MAX_VOLUME_NAME_BYTES);
  while (bytesOfName(letters.join(''), options).length > MAX_VOLUME_NAME_BYTES) letters.pop();
  return letters.join('');
}

/** A name that was asked for is used as it is, or not at all. */
export function checkVolumeName(name: string, options: Encoded): void {
  const encoding = encodingOf(options);
  if (name !== '' && fitVolumeName(name, options) === name.normalize()) return;
  const cause =
    spell(name, options) === name.normalize()
      ? `is not between 1 and ${MAX_VOLUME_NAME_BYTES} bytes long`
      : name.includes(':')
        ? 'holds a colon'
        : `cannot be spelled in ${encoding}`;
  throw new TwoforkError(
    'unsupported',
    `The volume name "${name}" ${cause}.`,
    'Choose another (--volume-name).',
  );
}
