// A PostScript font, which the Mac keeps in a run of `POST` resources.
import { asciiText, joinBytes, totalLength, viewOf } from '../../model/bytes';
import { TwoforkError } from '../../model/errors';

export const FIRST_POST_ID = 501;

/** A resource's first byte. The two kinds of content have the same numbers in a PFB file. */
const Kind = { comment: 0, text: 1, binary: 2, endOfFile: 3, inDataFork: 4, endOfFont: 5 } as const;
const PFB_MARK = 0x80;
const PFB_END = 3;

export interface Segment {
  kind: number;
  parts: Uint8Array[];
}

/** `resources` are in the order of their ids. Neighbours of one kind become one segment. */
export function joinPostResources(resources: Iterable<Uint8Array>, dataFork: () => Uint8Array): Segment[] {
  const segments: Segment[] = [];
  let hasTakenDataFork = false;
  for (const resource of resources) {
    const stated = resource[0] ?? Kind.comment;
    if (stated === Kind.endOfFont) return segments;
    if (stated === Kind.comment || stated === Kind.endOfFile) continue;
    if (stated > Kind.endOfFont || (stated === Kind.inDataFork && hasTakenDataFork))
      throw new TwoforkError(
        'damaged',
        `A part of the font is of the unknown kind ${stated}.`,
        'Get another copy.',
      );
    hasTakenDataFork ||= stated === Kind.inDataFork;
    const [kind, part] =
      stated === Kind.inDataFork ? [Kind.text, dataFork()] : [stated, resource.subarray(2)];
    const last = segments.at(-1);
    if (last?.kind === kind) last.parts.push(part);
    else segments.push({ kind, parts: [part] });
  }
  // Some writers leave out the end mark. A whole font still closes its encrypted part with text.
  if (segments.at(-1)?.kind === Kind.binary)
    throw new TwoforkError('damaged', 'The font is cut short in its outlines.', 'Get another copy.');
  return segments;
}

/** Undefined for PostScript that defines no font, such as a printer driver's. */
export function describeFont([first]: Segment[]): { name: string; isType1: boolean } | undefined {
  const text = first?.kind === Kind.text ? asciiText(joinBytes(first.parts)) : '';
  const name = /\/FontName\s*\/([^\s()<>[\]{}/%]{1,127})/.exec(text)?.[1];
  return name === undefined ? undefined : { name, isType1: !/\/FontType\s+3\b/.test(text) };
}

export function encodePfb(segments: Segment[]): Uint8Array {
  const blocks = segments.flatMap(({ kind, parts }) => {
    const header = Uint8Array.of(PFB_MARK, kind, 0, 0, 0, 0);
    viewOf(header).setUint32(2, totalLength(parts), true);
    return [header, ...parts];
  });
  return joinBytes([...blocks, Uint8Array.of(PFB_MARK, PFB_END)]);
}
