// A comparison in words, the same in the terminal and in the window.
import { counted, printable } from './text';

export interface ComparisonCounts {
  compared: number;
  differences: number;
  /** Of the differences, those that something unread could explain. */
  unsure: number;
  /** Some Mac metadata was not read. */
  hasUnread: boolean;
  excluded?: string[];
}

/** How one item differs from its manifest. */
export interface Change {
  change: 'Missing' | 'Extra' | 'Changed' | 'Cannot tell';
  path: string;
  reason: string;
}

export function verdictInWords({
  compared,
  differences,
  unsure,
  hasUnread,
  excluded,
}: ComparisonCounts): string {
  if (differences === 0) {
    const asBytes = hasUnread ? ' What was not read was compared as bytes.' : '';
    const leftOut = excluded ? ` Whatever matches ${printable(excluded.join(' or '))} was left out.` : '';
    return `The same: ${counted(compared, 'item')} compared.${asBytes}${leftOut}`;
  }
  const doubt = `Cannot tell: ${counted(unsure, 'item')} could not be compared in full.`;
  if (unsure === differences) return doubt;
  return `Different: ${counted(differences - unsure, 'item')}.${unsure > 0 ? ` ${doubt}` : ''}`;
}

export function bagCheckInWords({ files, hasManifest }: { files: number; hasManifest: boolean }): string {
  const rest = hasManifest ? 'and its Mac files' : 'which has no manifest of Mac files';
  return `Checked the bytes of ${counted(files, 'file')} in the bag, ${rest}.`;
}

/** The reasons are worded as for `compare`, whose first side the manifest stands for. */
export function changeOf(mismatch: {
  first?: string;
  second?: string;
  reasons: string[];
  unsure?: boolean;
}): Change {
  const { first, second, reasons, unsure } = mismatch;
  const change = second === undefined ? 'Missing' : first === undefined ? 'Extra' : 'Changed';
  const reason = reasons
    .join('; ')
    .replace(/\bin the first\b/g, 'in the manifest')
    .replace(/\bin the second\b/g, 'in the folder')
    .replace(/\bthe first cannot be read\b/, 'the original could not be read')
    .replace(/\bthe second cannot\b/, 'it cannot');
  return { change: unsure ? 'Cannot tell' : change, path: second ?? first ?? '', reason };
}
