// Names on disk that spell more than a name, or spell it in a code.
import type { Notice } from '../../shared/model/job';
import type { MacFile } from '../../shared/model/mac-file';
import type { NameEncoding, ReadingChoices } from '../../shared/model/options';
import { derived } from './formats';

const nameCodes = derived((all) =>
  all.flatMap(({ id, title, nameCode }) => (nameCode ? [{ id, title, nameCode }] : [])),
);

/** By its name alone. The reader has to see such a file, even if it is plain. */
export function mayBeEncoded(name: string): boolean {
  return nameCodes().some(({ nameCode }) => nameCode.pattern.test(name));
}

/** Decodes the file's name if that was asked for. Returns the format, if the name held more than a name. */
export function decodeFileName(
  file: MacFile,
  { decodeNames, encoding }: ReadingChoices & { encoding: NameEncoding },
  notices: Notice[],
): string | undefined {
  for (const { id, title, nameCode } of nameCodes()) {
    if (decodeNames ? nameCode.id !== decodeNames : !nameCode.pattern.test(file.name)) continue;
    const decoded = nameCode.decode(file.name, { kind: file.kind, encoding });
    if (!decoded?.name) continue;
    if (!decodeNames) {
      const message = `Some names here look like ${title}, and are taken as they are. To decode them, add --decode-names ${nameCode.id}.`;
      notices.push({ code: 'unread', message, remedy: { decodeNames: nameCode.id }, once: true });
      return undefined;
    }
    file.name = decoded.name;
    if (!decoded.entries) return undefined;
    file.entries = new Map([...decoded.entries, ...file.entries]);
    file.plain = false;
    return id;
  }
  return undefined;
}
