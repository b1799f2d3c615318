import { attributesOfStreams, FORK_STREAM, INFO_STREAM } from '../../../../shared/formats/afp-info/afp-info';
import { RESOURCE_FORK_ATTRIBUTE } from '../../../../shared/model/mac-file';
import type { Format } from '../../format';
import { decodeNativeAttributes } from '../native/read';
import { looksLikeFork } from '../bare-fork';

/** What 7-Zip calls the resource fork of a file in an HFS+ image. */
const SHORT_FORK_STREAM = 'rsrc';
const STREAM_FILE = new RegExp(
  `^(.+?):(${INFO_STREAM}|${FORK_STREAM}|${SHORT_FORK_STREAM}|(?:com|org|net|io)\\.[^.]+\\..+?)(?::\\$DATA)?$`,
  'is',
);

const KNOWN_ATTRIBUTE = /^(com\.apple|org\.twofork)\./i;

const isFork = (stream: string): boolean =>
  [FORK_STREAM, RESOURCE_FORK_ATTRIBUTE].some((name) => name.toLowerCase() === stream.toLowerCase());

export const streamFiles: Format = {
  id: 'stream-files',
  title: 'Stream files',
  family: 'other',
  sidecars: {
    mayBeNamed: (name) => name.includes(':') && STREAM_FILE.test(name),
    *find(folder) {
      const seen = new Set<string>();
      for (const file of folder.children) {
        const [, dataName, named] = (file.kind === 'file' && STREAM_FILE.exec(file.name)) || [];
        if (dataName === undefined || named === undefined) continue;
        // A Mac file can be called "Notes/rsrc" too.
        const isShort = named.toLowerCase() === SHORT_FORK_STREAM;
        if (isShort && !(folder.find(dataName) && folder.look(file, looksLikeFork) !== false)) continue;
        // Another maker's attribute counts only beside its file.
        if (named.includes('.') && !KNOWN_ATTRIBUTE.test(named) && !folder.find(dataName)) continue;
        const role = isShort ? FORK_STREAM : named;
        if (seen.has(`${dataName}/${role}`)) continue;
        seen.add(`${dataName}/${role}`);
        yield {
          file,
          dataName,
          role,
          makesFile: isFork(role) && folder.look(file, ({ length }) => length > 0),
        };
      }
    },
    read: (files) => ({
      metadata: decodeNativeAttributes(
        attributesOfStreams(new Map(files.map(({ role, content }) => [role, content]))),
      ),
      damage: [],
    }),
  },
};
