// A share is mostly plain files. These get four or five system calls each, and those that stay never become items.
import fs from 'node:fs';
import { appleFileKindOf } from '../../../shared/formats/apple-file/layout';
import { rangeOf } from '../../../shared/model/bytes';
import { platform } from '../../platform/current';
import { close, fstat, lazyContent, openForReading, takeOpenedAhead } from '../../platform/files';
import { takesFullRoom } from '../../platform/holes';
import { isPlaceholder } from '../../platform/placeholders';
import type { Handle } from '../../platform/platform';
import { recogniseKind } from '../../stores/containers/closed';
import { mayBeEncoded } from '../../stores/stored-name';
import { childPath } from '../paths';
import { otherArchiveKind } from '../../stores/other-archives';
import type { LocalCopies } from './local-copies';

export interface PlainFile {
  source: string;
  name: string;
  bytes: number;
}

/** In place of a size: the reader has to see the file. */
export const NOT_SURELY_PLAIN = -1;

/** A file server may have put these into a name in place of others. */
const MAY_BE_ESCAPED = /[:\uf000-\uf0ff]/;

const firstPage = new Uint8Array(4096);

/** A copy of it has no hard links, holes or system attributes to account for. */
function copiesSimply(stats: fs.Stats, { privileged }: Handle): boolean {
  return stats.isFile() && stats.nlink <= 1 && takesFullRoom(stats) && !privileged;
}

function showsNoAttributes(file: Handle): boolean {
  return platform().readAttributes(file).size === 0 && !file.forkHidden && !file.streamsHidden;
}

function sizeIfPlain(path: string, name: string, areCopied: boolean, copies?: LocalCopies): number {
  const ahead = takeOpenedAhead(path);
  const file: Handle = ahead ?? { path, fd: openForReading(path), bare: false };
  try {
    if (!showsNoAttributes(file)) return NOT_SURELY_PLAIN;
    const stats = ahead?.stats ?? (areCopied ? fstat(file) : undefined);
    if (areCopied && stats && !copiesSimply(stats, file)) return NOT_SURELY_PLAIN;
    const head = firstPage.subarray(0, fs.readSync(file.fd, firstPage, 0, firstPage.length, 0));
    const content =
      head.length < firstPage.length
        ? rangeOf(head)
        : lazyContent({ path, fd: file.fd, stats: stats ?? fstat(file) }, head);
    const holdsFiles =
      appleFileKindOf(content) ||
      recogniseKind(content, name, undefined, true) ||
      otherArchiveKind(content, name);
    if (holdsFiles) return NOT_SURELY_PLAIN;
    if (stats) copies?.keep({ ...file, stats });
    return content.length;
  } finally {
    close(file);
  }
}

/** The size of each file of which the reader would have nothing else to say. It meets any fault again, and reports it. */
export function sizesOfPlainFiles(
  path: string,
  names: readonly string[],
  areCopied = false,
  copies?: LocalCopies,
): number[] {
  const prefix = childPath(path, '');
  return names.map((name) => {
    const file = prefix + name;
    if (MAY_BE_ESCAPED.test(name) || mayBeEncoded(name) || isPlaceholder(file)) return NOT_SURELY_PLAIN;
    try {
      return sizeIfPlain(file, name, areCopied, copies);
    } catch {
      return NOT_SURELY_PLAIN;
    }
  });
}
