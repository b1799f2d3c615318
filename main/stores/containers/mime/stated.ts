// What the headers of a part state about its file.
import { isAllZero } from '../../../../shared/model/bytes';
import { FINDER_INFO_LENGTH } from '../../../../shared/model/finder-info';
import { encodeMacRoman } from '../../../../shared/model/text';
import { headerOf, type MailNode, messageOf } from './parts';

function parameterOf(node: MailNode, name: string): string | undefined {
  const headers = `${headerOf(node, 'content-type')};${headerOf(node, 'content-disposition')}`;
  const [, quoted, bare] =
    new RegExp(`;\\s*${name}\\s*=\\s*(?:"([^"]{1,64})"|([^\\s;]{1,64}))`, 'i').exec(headers) ?? [];
  return quoted ?? bare;
}

function parsedDate(text: string | undefined): number | undefined {
  const time = Date.parse(text ?? '');
  return Number.isNaN(time) ? undefined : time;
}

export const statedDate = (node: MailNode, which: 'creation' | 'modification'): number | undefined =>
  parsedDate(parameterOf(node, `${which}-date`));

export const sentAt = (node: MailNode): number | undefined =>
  parsedDate(headerOf(messageOf(node), 'date').slice(0, 64));

export function statedMode(node: MailNode): number | undefined {
  const mode = parameterOf(node, 'x-unix-mode') ?? '';
  return /^[0-7]{3,6}$/.test(mode) ? parseInt(mode, 8) : undefined;
}

const EXTENSION_HIDDEN = { at: 9, bit: 0x10 };

/** Eudora, Netscape and Apple Mail give each code as eight hexadecimal digits, and a few programs as it is. */
export function statedFinderInfo(node: MailNode): Uint8Array | undefined {
  const finderInfo = new Uint8Array(FINDER_INFO_LENGTH);
  ['x-mac-type', 'x-mac-creator'].forEach((name, index) => {
    const code = parameterOf(node, name) ?? '';
    const isHex = /^[\da-f]{1,8}$/i.test(code) && code.length !== 4;
    const bytes = isHex ? Buffer.from(code.padStart(8, '0'), 'hex') : encodeMacRoman(code);
    if (bytes?.length === 4) finderInfo.set(bytes, 4 * index);
  });
  if (parameterOf(node, 'x-mac-hide-extension') === 'yes')
    finderInfo[EXTENSION_HIDDEN.at] = EXTENSION_HIDDEN.bit;
  return isAllZero(finderInfo) ? undefined : finderInfo;
}
