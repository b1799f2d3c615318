// What a volume records and no output can hold. Each kind is listed once, however many items have it.
import { counted } from '../../model/text';
import { nameText, type StoredName } from './volume';

const KINDS = {
  specialFile: 'Pipes, sockets and devices',
  accessList: 'Access control lists',
  systemAttribute: "The kernel's own attributes",
  isoAttributes: 'ISO 9660 extended attributes',
  owner: 'Owners and groups',
  specialMode: 'The set-id and sticky bits of modes',
  bsdFlags: 'BSD flags other than locked and hidden',
  dateAdded: 'The dates that Finder shows as "Date Added"',
};
export type LossKind = keyof typeof KINDS;

/** What mastering programs write for every item: root, or the "unknown" that macOS shows as the current user. */
const NOBODY_IN_PARTICULAR = [0, 99];
const SPECIAL_MODE_BITS = 0o7000;

export function unixLosses(mode: number, user: number, group: number): LossKind[] {
  const kinds: LossKind[] = [];
  if (!NOBODY_IN_PARTICULAR.includes(user) || !NOBODY_IN_PARTICULAR.includes(group)) kinds.push('owner');
  if (mode & SPECIAL_MODE_BITS) kinds.push('specialMode');
  return kinds;
}

export class Losses {
  private readonly found = new Map<string, { first: StoredName; others: number }>();

  add(name: StoredName, ...kinds: LossKind[]): void {
    for (const kind of kinds) {
      const known = this.found.get(kind);
      if (known) known.others++;
      else this.found.set(kind, { first: name, others: 0 });
    }
  }

  sentences(): string[] {
    return Object.entries(KINDS).flatMap(([kind, what]) => {
      const items = this.found.get(kind);
      if (!items) return [];
      const others = items.others > 0 ? ` and ${counted(items.others, 'more item')}` : '';
      return `${what} are not converted: "${nameText(items.first)}"${others}.`;
    });
  }
}
