// What the export job makes of each file. The engine names, writes and undoes it.
import { EOL } from 'node:os';
import { countsAs, exportOf } from '../../../shared/export/export-file';
import { NO_COPY_MESSAGES } from '../../../shared/export/no-copy';
import { appleFileKindOf, HEADER_KIND } from '../../../shared/formats/apple-file/layout';
import { TwoforkError } from '../../../shared/model/errors';
import type { Notice } from '../../../shared/model/job';
import { isSidecarName } from '../../stores/sidecar-paths';
import type { ItemSteps } from '../kinds/item-steps';

const lineEnd = EOL === '\r\n' ? EOL : '\n';
const FAILURES_IN_ONE_MESSAGE = 3;
const LONE_HEADER: Notice = {
  code: 'note',
  message: 'It is a header with no file and no fork, so there is nothing to copy.',
};

export const exportSteps: ItemSteps = {
  filesOf(file, { encoding, resources }, { unread }) {
    if (isSidecarName(file.name) && appleFileKindOf(file.dataFork) === HEADER_KIND)
      return { files: [], notices: [LONE_HEADER] };
    const { copies, failures, noCopy } = exportOf(file, { encoding, resources, lineEnd, unread });
    const [failure] = failures;
    if (failure && copies.length === 0 && !noCopy) {
      const messages = failures.slice(0, FAILURES_IN_ONE_MESSAGE).map(({ message }) => message);
      throw new TwoforkError(failure.code, messages.join(' '), failure.advice);
    }
    // A suitcase's fonts come out again among its resources, with the same notes.
    const notes = new Set(copies.flatMap(({ notes = [] }) => notes));
    const notices: Notice[] = [
      ...(noCopy ? [{ code: 'no-copy' as const, message: NO_COPY_MESSAGES[noCopy] }] : []),
      ...failures.map(({ message }) => ({ code: 'part-failed' as const, message })),
      ...[...notes].map((message) => ({ code: 'note' as const, message })),
    ];
    return {
      files: copies.map((copy) => ({
        name: copy.stem + copy.extension,
        folder: copy.folder,
        countsAs: countsAs(copy),
        content: copy.make,
      })),
      notices,
      details: noCopy && { noCopy },
    };
  },
};
