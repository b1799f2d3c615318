import { asciiBytes, hasBytesAt } from '../model/bytes';
import { isHostMark } from '../model/host-marks';
import { essential, type Holding, housekeeping, useful } from './classes';

const TAGS = 'com.apple.metadata:_kMDItemUserTags';

/** The first match wins. Whatever is neither here nor a mark of the host is unknown, and so useful. */
const ATTRIBUTES: [name: RegExp, holding: Holding][] = [
  // The file system keeps a compressed file's bytes here, or says here how to read them from the fork.
  [/^com\.apple\.decmpfs$/, essential("the file's compressed content")],
  [/^(com\.apple\.quarantine|Zone\.Identifier)$/, housekeeping('a quarantine mark')],
  [/^com\.apple\.provenance$/, housekeeping('a provenance mark')],
  [/^com\.apple\.lastuseddate#PS$/, housekeeping('a last-used date')],
  [/^com\.apple\.TextEncoding$/, housekeeping('a text encoding')],
  [/^com\.apple\.macl$/, housekeeping('a record of the apps that opened it')],
  [/^com\.apple\.diskimages\.(fsck|recentcksum)$/, housekeeping('a record of its last check')],
  [/^(com\.apple\.metadata:_kMDItemUserTags|xdg\.tags)$/, useful('tags', 'tags')],
  [/^(com\.apple\.metadata:kMDItemFinderComment|xdg\.comment)$/, useful('a comment', 'comments')],
  [
    /^(com\.apple\.metadata:kMDItemWhereFroms|xdg\.(origin|referrer)\.url)$/,
    useful('where it came from', 'origins'),
  ],
  // Marks of the host that record a person's choice, or what a backup would restore.
  [
    /^(dublincore|rsync|overlay|fuseoverlayfs|containers)\.|^(baloo\.rating|com\.dropbox\.ignored|NTACL|SAMBA_PAI)$/,
    useful("another tool's settings"),
  ],
  [/^com\.apple\.cs\./, useful('a code signature')],
  [/^com\.apple\.(acl\.text|system\.Security)$/, useful('access rights')],
];

/** A binary property list whose only object is an array of nothing: 9 bytes, one offset and the trailer. */
const EMPTY_LIST = asciiBytes('bplist00\xa0');
const EMPTY_LIST_BYTES = 42;

export function attributeHolding(name: string, value: Uint8Array): Holding {
  if (name === TAGS && value.length === EMPTY_LIST_BYTES && hasBytesAt(value, 0, EMPTY_LIST)) {
    return housekeeping('an empty list of tags');
  }
  const known = ATTRIBUTES.find(([pattern]) => pattern.test(name))?.[1];
  return (
    known ??
    (isHostMark(name) ? housekeeping("a sync tool's or desktop's mark") : useful(`the attribute ${name}`))
  );
}
