// Turns a usable copy into what a page can display, by the copy's extension.
import type { Copy } from '../../export/converter';
import { requireWithin } from '../../formats/content-limits';
import { decodeAiff } from '../../formats/sound/aiff';
import { encodeSound, isMace } from '../../formats/sound/encode';
import { type ByteRange, readHead } from '../../model/bytes';
import type { Preview, Shown } from './preview';
import { bitmapSpecimen, sfntSpecimen, type1Specimen } from './specimen';

type Showing = Pick<Preview, 'shown' | 'notes'>;
type Show = (content: ByteRange) => Showing;

export const SHOWN_TEXT_BYTES = 32 * 1024;
const SHOWN_SOUND_BYTES = 8 * 1024 * 1024;
/** Of what must be shown whole or not at all. */
const MAX_WHOLE_BYTES = 32_000_000;

/** A view would take all of its buffer along to the window. */
const head = (content: ByteRange, length: number): Uint8Array => new Uint8Array(readHead(content, length));

function whole(show: (bytes: Uint8Array) => Shown): Show {
  return (content) => {
    requireWithin(content.length, MAX_WHOLE_BYTES, 'byte');
    return { shown: show(head(content, content.length)), notes: [] };
  };
}

const image = (subtype: string): Show =>
  whole((bytes) => ({ as: 'image', bytes, mediaType: `image/${subtype}` }));

const text: Show = (content) => ({
  // As a stream, so that a character that is cut in two is left out.
  shown: { as: 'text', text: new TextDecoder().decode(head(content, SHOWN_TEXT_BYTES), { stream: true }) },
  notes: content.length > SHOWN_TEXT_BYTES ? ['Only its start is shown.'] : [],
});

const link: Show = (content) => ({
  shown: {
    as: 'text',
    text: /^URL=(.*)/m.exec(new TextDecoder().decode(head(content, content.length)))?.[1] ?? '',
  },
  notes: [],
});

const sound: Show = (content) => ({
  shown: { as: 'sound', bytes: head(content, SHOWN_SOUND_BYTES) },
  notes: content.length > SHOWN_SOUND_BYTES ? ['Only its start is played.'] : [],
});

const aiff: Show = (content) => {
  const decoded = decodeAiff(content);
  if (!isMace(decoded)) return sound(encodeSound(decoded));
  return { notes: ['Twofork cannot play sound that is compressed with MACE. VLC plays a saved copy.'] };
};

const MEDIA: Record<string, Show> = {
  '.png': image('png'),
  '.jpg': image('jpeg'),
  '.jpeg': image('jpeg'),
  '.jpe': image('jpeg'),
  '.jfif': image('jpeg'),
  '.gif': image('gif'),
  '.bmp': image('bmp'),
  '.webp': image('webp'),
  '.svg': image('svg+xml'),
  '.wav': sound,
  '.mp3': sound,
  '.m4a': whole((bytes) => ({ as: 'sound', bytes })),
  '.aif': aiff,
  '.aiff': aiff,
  '.aifc': aiff,
  '.ttf': whole(sfntSpecimen),
  '.otf': whole(sfntSpecimen),
  '.pfb': whole(type1Specimen),
  '.bdf': whole(bitmapSpecimen),
};

const page = whole((bytes) => ({ as: 'page', html: new TextDecoder().decode(bytes) }));

export function showCopy(copy: Copy): Showing {
  const { kind, extension, notes = [] } = copy;
  // Only a page that a converter built. Any HTML that a file holds is shown as text.
  const isPage = copy.isSecondForm && extension === '.html';
  if (kind === 'document') return { notes };
  const show = isPage
    ? page
    : kind === 'text'
      ? text
      : kind === 'link'
        ? link
        : MEDIA[extension.toLowerCase()];
  if (!show) return { notes: [`Twofork cannot show a ${extension} file. Save a copy, and open that.`] };
  const showing = show(copy.make());
  // What was added to a font matters only to its copy.
  return kind === 'font' || !showing.shown ? showing : { ...showing, notes: [...notes, ...showing.notes] };
}
