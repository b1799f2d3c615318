import type { ScriptDecoder } from '../../formats/sfnt/platforms';
import { decodeName, encodingOfScript } from '../../model/encodings';
import type { Source } from '../converter';

/** Fonts for other alphabets often claim to be Roman, so a chosen encoding stands in for that script. */
export function scriptDecoder({ options }: Source): ScriptDecoder {
  const isChosen = options.encoding !== 'auto' && options.encoding !== 'utf-8';
  return (script) => {
    const encoding = script === 0 && isChosen ? options.encoding : encodingOfScript(script);
    return encoding && ((bytes) => decodeName(bytes, encoding));
  };
}
