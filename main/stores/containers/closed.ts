// Which container a file is, and what to say of one that is not opened.
import type { ByteRange } from '../../../shared/model/bytes';
import type { Notice } from '../../../shared/model/job';
import type { MacMetadata } from '../../../shared/model/mac-file';
import type { ConvertOptions } from '../../../shared/model/options';
import { containerKinds } from '../formats';
import type { ContainerKind, Recognised } from './listing';

export function recogniseKind(
  content: ByteRange,
  name: string,
  metadata?: MacMetadata,
  inPassing = false,
): (Recognised & { kind: ContainerKind }) | undefined {
  if (content.length === 0) return undefined;
  for (const kind of containerKinds()) {
    const recognised = kind.recognise(content, name, metadata, inPassing);
    if (recognised) return { ...recognised, kind };
  }
  return undefined;
}

type Opening = Partial<Pick<ConvertOptions, 'unpack' | 'open'>>;

/** The notice for a file that is converted without being opened, if its data is a container of Mac files. */
export function noticeOfClosed(
  found: ReturnType<typeof recogniseKind>,
  { unpack, open }: Opening,
): Notice | undefined {
  if (!found || found.quiet) return undefined;
  const { what, instead, needs, kind } = found;
  if (instead) return { code: 'unread', message: `It is ${what}, which Twofork does not read. ${instead}` };
  // It stayed closed despite --open. The scan gives the cause, in another notice or a failure.
  if (open)
    return {
      code: 'unread',
      message: `It is ${what}, and was not opened. Convert it by itself to read the files in it.`,
    };
  // What --unpack has left closed lies inside another wrapper.
  const flag = unpack ? 'open' : kind.opensWith;
  const closed = `It is ${what}, and was not opened.`;
  if (needs) return { code: 'unread', message: `${closed} ${needs} Then add --${flag}.` };
  return {
    code: 'unread',
    message: `${closed} Add --${flag} to read the files in it.`,
    remedy: { [flag]: true },
  };
}
