// What convert says of a bag.
import type { Command } from 'commander';
import type { BagSummary, Destination } from '../../shared/model/job';
import type { ConvertOptions } from '../../shared/model/options';
import { counted, formatSize } from '../../shared/model/text';
import { toFailure } from '../engine/failure';
import { shellWords, shownPath } from './output';

/** Options that cannot make a bag are wrong usage. */
export async function refuseUnlessBagFits(
  program: Command,
  destination: Destination,
  options: ConvertOptions,
): Promise<void> {
  const { checkBagOptions } = await import('../engine/manifest/check-bagging');
  await checkBagOptions({ destination, options }).catch((error: unknown) => {
    const { message, advice } = toFailure(error);
    program.error(`error: ${message} ${advice}`);
  });
}

export function bagLines({ path, files, bytes, oddNames, unreadable }: BagSummary): string[] {
  return [
    `${shownPath(path)} is a bag of ${counted(files, 'file')} (${formatSize(bytes)}). To check it: twofork verify ${shellWords([path])}`,
    oddNames > 0 &&
      `${counted(oddNames, 'path has', 'paths have')} a character that sha256sum or other BagIt programs misread, such as % or a line break. The bag follows RFC 8493.`,
    unreadable > 0 && `${counted(unreadable, 'item')} in it could not be read in full, and will not verify.`,
  ].filter((line) => line !== false);
}
