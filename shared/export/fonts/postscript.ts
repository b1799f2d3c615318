// A PostScript printer font, which is spread over all of a file's `POST` resources.
import {
  describeFont,
  encodePfb,
  FIRST_POST_ID,
  joinPostResources,
} from '../../formats/type1/post-resources';
import { joinBytes, rangeOf, readBytes } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';
import type { Copy, Source } from '../converter';

/** The largest real printer fonts have a few hundred kilobytes. */
const LARGEST_FONT = 16 * 1024 * 1024;

function* partsOf(source: Source): Generator<Uint8Array> {
  let total = source.dataIsFork ? 0 : source.data.length;
  let id = FIRST_POST_ID;
  for (let part; (part = source.find('POST', id)); id++) {
    if (part.damaged) throw new TwoforkError('damaged', `Its part ${id} is cut short.`, 'Get another copy.');
    if ((total += part.data.length) > LARGEST_FONT)
      throw new TwoforkError('limit', 'It is larger than 16 MiB.');
    yield readBytes(part.data);
  }
  if (source.find('POST', id + 1))
    throw new TwoforkError('damaged', `Its part ${id} is missing.`, 'Get another copy.');
}

/** Empty when the resources hold other PostScript. */
export function postScriptFont(source: Source): Copy[] {
  const segments = joinPostResources(partsOf(source), () => readBytes(source.data));
  const font = describeFont(segments);
  if (!font) return [];
  if (font.isType1)
    return [{ kind: 'font', stem: font.name, extension: '.pfb', make: () => rangeOf(encodePfb(segments)) }];
  return [
    {
      kind: 'font',
      stem: font.name,
      extension: '.ps',
      notes: [`${font.name} is a Type 3 font, which PostScript programs use and systems do not install.`],
      make: () => rangeOf(joinBytes(segments.flatMap(({ parts }) => parts))),
    },
  ];
}
