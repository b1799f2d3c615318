import type { Converter } from './converter';

/** Any other file with data: the data fork as it is. */
export const documents: Converter = {
  file: ({ name, data }) =>
    data.length > 0 ? [{ kind: 'document', stem: name, extension: '', make: () => data }] : undefined,
};
