import type { ScriptDecoder } from '../../formats/sfnt/platforms';
import { decodeName } from '../../model/encodings';
import type { NameEncoding } from '../../model/options';
import type { Source } from '../converter';

const ENCODINGS: Record<number, NameEncoding> = {
  0: 'mac-roman',
  1: 'mac-japanese',
  2: 'mac-chinese-traditional',
  3: 'mac-korean',
  6: 'mac-greek',
  7: 'mac-cyrillic',
  21: 'mac-thai',
  25: 'mac-chinese-simplified',
  29: 'mac-central-european',
};

/** Fonts for other alphabets often claim to be Roman, so a chosen encoding stands in for that script. */
export function scriptDecoder({ options }: Source): ScriptDecoder {
  const isChosen = options.encoding !== 'auto' && options.encoding !== 'utf-8';
  return (script) => {
    const encoding = script === 0 && isChosen ? options.encoding : ENCODINGS[script];
    return encoding && ((bytes) => decodeName(bytes, encoding));
  };
}
