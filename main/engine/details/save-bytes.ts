import fs from 'node:fs';
import type { ByteRange } from '../../../shared/model/bytes';
import { TwoforkError } from '../../../shared/model/errors';
import { platform } from '../../platform/current';
import {
  removeIfPresent,
  renameReplacing,
  statIfPresent,
  withNewFile,
  writeRange,
} from '../../platform/files';
import type { Handle } from '../../platform/platform';

interface Saving {
  path: string;
  temporary: string;
  /** The files that the bytes come from. */
  inputs: readonly string[];
  /** False: fail if anything has the name. */
  replaces?: boolean;
}

/** Streams to `temporary`, then renames: what was at `path` stays whole until the copy is. */
export function saveBytes(range: ByteRange, { path, temporary, inputs, replaces = true }: Saving): void {
  const existing = statIfPresent(path);
  if (
    existing &&
    inputs.map(statIfPresent).some((input) => input?.dev === existing.dev && input.ino === existing.ino)
  ) {
    throw new TwoforkError(
      'in-the-way',
      'Saving there would replace the file being read.',
      'Choose another name.',
    );
  }

  try {
    const fill = ({ fd }: Handle): void => {
      writeRange(fd, range);
      fs.fsyncSync(fd);
    };
    withNewFile(temporary, fill, 0o666);
    if (replaces) renameReplacing(temporary, path);
    else platform().renameWithoutReplacing(temporary, path);
  } catch (error) {
    removeIfPresent(temporary);
    throw error;
  }
}
