/** The highest first. docs/cleaning.md defines them. */
export const WORTHS = ['essential', 'useful', 'housekeeping'] as const;
export type Worth = (typeof WORTHS)[number];

export const WORTH_TITLES: Record<Worth, string> = {
  essential: 'Essential',
  useful: 'Useful',
  housekeeping: 'Housekeeping',
};

export const WORTH_MEANINGS: Record<Worth, string> = {
  essential: 'The content itself: fonts, programs, clippings, aliases',
  useful: 'Icons, types, labels, tags, comments and the like',
  housekeeping: 'Only what systems note for themselves',
};

/** What useful metadata is, to someone who has to decide whether it may go. As each reads after a count of headers. */
export const USEFUL_GROUPS = {
  types: ['says which program made the file', 'say which program made the file'],
  tags: ['holds tags or a label', 'hold tags or a label'],
  comments: ['holds a comment', 'hold a comment'],
  icons: ['holds a custom icon', 'hold a custom icon'],
  origins: ['says where the file was downloaded from', 'say where the file was downloaded from'],
  finder: ['says how the Finder shows the file', 'say how the Finder shows the file'],
  dates: ['holds an original name or date', 'hold an original name or date'],
  forks: ["holds a program's own notes (a resource fork)", "hold a program's own notes (a resource fork)"],
  other: ['holds something else', 'hold something else'],
} as const;
export type UsefulGroup = keyof typeof USEFUL_GROUPS;
export const USEFUL_GROUP_NAMES = Object.keys(USEFUL_GROUPS) as UsefulGroup[];

/** One thing that a file's metadata holds. */
export interface Holding {
  worth: Worth;
  /** For a sentence: `a custom icon`. */
  what: string;
  group?: UsefulGroup;
}

export const essential = (what: string): Holding => ({ worth: 'essential', what });
export const useful = (what: string, group: UsefulGroup = 'other'): Holding => ({
  worth: 'useful',
  what,
  group,
});
export const housekeeping = (what: string): Holding => ({ worth: 'housekeeping', what });

/** What a survey keeps of one file with Mac metadata. */
export interface Appraisal {
  worth: Worth;
  /** What it holds of that class, for a sentence: `tags and a comment`. */
  reason: string;
  /** For useful metadata: the groups of all that it holds. */
  groups?: UsefulGroup[];
  /** `Font suitcase`. */
  kindDescription: string;
  /** The room that its sidecar files take on disk. 0 when it has none. */
  headerBytes: number;
  /** Its header has no data file. */
  orphan: boolean;
  /** For a header that a conversion copies as a plain file: the id of its format. */
  form?: string;
}
