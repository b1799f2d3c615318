// Clippings and Internet locations since Mac OS X keep their content in a property list.
import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';
import { parse } from 'plist';
import { asciiText } from '../../model/bytes';
import { isBinaryPlist } from '../attribute-values/plist-guard';
import { CONTENT_LIMITS, requireWithin } from '../content-limits';
import { damaged } from '../cursor';

/** The resource type that older clippings have for the same content. */
const FLAVOURS: Record<string, string> = {
  'public.utf8-plain-text': 'utf8',
  'public.utf16-external-plain-text': 'ut16',
  'com.apple.traditional-mac-plain-text': 'TEXT',
  'public.rtf': 'RTF ',
  'public.url': 'url ',
  'public.png': 'PNGf',
  'public.jpeg': 'JPEG',
  'public.tiff': 'TIFF',
  'com.apple.pict': 'PICT',
  'com.adobe.pdf': 'PDF ',
};

export function isPropertyList(head: Uint8Array): boolean {
  return isBinaryPlist(head) || /^(\xef\xbb\xbf)?\s*<(\?xml|plist|!DOCTYPE plist)/.test(asciiText(head));
}

function member(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

function parsed(bytes: Uint8Array): unknown {
  if (!isBinaryPlist(bytes)) requireWithin(bytes.length, CONTENT_LIMITS.xmlBytes, 'byte');
  try {
    if (isBinaryPlist(bytes)) return parse(bytes);
    const xml = new TextDecoder().decode(bytes);
    // The library would print each fault of broken XML, with the file's own text, so it gets only sound XML.
    new DOMParser({ onError: onWarningStopParsing }).parseFromString(xml, 'text/xml');
    return parse(xml);
  } catch {
    throw damaged('Its property list is broken.');
  }
}

/** Each form of the content that it holds, by resource type. */
export function decodeFlavours(bytes: Uint8Array): Map<string, Uint8Array> {
  const list = parsed(bytes);
  const flavours = new Map<string, Uint8Array>();
  const add = (type: string, value: unknown): void => {
    const content = typeof value === 'string' ? new TextEncoder().encode(value) : value;
    if (content instanceof Uint8Array) flavours.set(type, content);
  };
  for (const [name, type] of Object.entries(FLAVOURS)) add(type, member(member(list, 'UTI-Data'), name));
  add('url ', member(list, 'URL'));
  return flavours;
}
