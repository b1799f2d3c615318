import { type HeaderHints, hintsOf } from '../../stores/header-hints';
import { lookInto, type Node } from './tree-node';

export type { HeaderHints };

/** Empty for a file that cannot be read: reading its item reports the fault. */
export function readHints(file: string | Pick<Node, 'path' | 'member'>, style?: string): HeaderHints {
  return (
    lookInto(typeof file === 'string' ? { path: file } : file, (content) => hintsOf(content, style)) ?? {
      names: [],
    }
  );
}

/** Data Pathname is in the foreign system's syntax, whichever that was. */
export function pathnameSegments(pathname: string): string[] {
  return pathname
    .split(/[/\\]/.test(pathname) ? /[/\\]/ : ':')
    .filter((segment) => segment !== '' && segment !== '.');
}
