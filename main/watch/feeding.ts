import { printable } from '../../shared/model/text';
import { outputFolder, type Route } from '../../shared/watch/rule';
import { isWithin, realPath } from '../engine/paths';

function writesInto(writer: Route, reader: Route): boolean {
  const written = realPath(outputFolder(writer));
  const read = realPath(reader.folder);
  // A rule repeats subfolders, so it can reach any folder below its destination.
  return isWithin(read, written) || isWithin(written, read);
}

/** Why this rule cannot run beside the others, or undefined when it can. */
export function refusalOf(route: Route, others: readonly Route[]): string | undefined {
  const folder = realPath(route.folder);
  const output = realPath(outputFolder(route));
  if (route.destination.mode === 'folder' && output === folder) {
    return 'The destination is the watched folder itself. Choose another one, or replace the originals.';
  }
  for (const other of others) {
    const watched = printable(other.folder);
    if (realPath(other.folder) === folder && realPath(outputFolder(other)) === output) {
      return `Another rule already watches ${watched} with the same destination.`;
    }
    if (writesInto(route, other)) {
      return `This rule writes to ${printable(outputFolder(route))} and another watches ${watched}, so its results would be taken up again.`;
    }
    if (writesInto(other, route)) {
      return `The rule for ${watched} writes to ${printable(outputFolder(other))}, so this rule would take up its results again.`;
    }
  }
  return undefined;
}
