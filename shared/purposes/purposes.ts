// The built-in presets: what people want done, each with the format or the kind of job that does it.
import type { JobRequest } from '../model/job';
import { type JobKind, kindOf } from '../model/job-kinds';
import { type ConvertOptions, DEFAULT_OPTIONS, type Target } from '../model/options';

export const PURPOSE_IDS = ['archive', 'mac', 'emulator', 'share', 'send', 'clean'] as const;
export type PurposeId = (typeof PURPOSE_IDS)[number];

/** One target that serves a purpose. */
export interface Way {
  to: Target;
  /** Where a purpose has several ways: the name of this one. */
  title?: string;
  /** For results that are of use only in a certain folder: the button that asks for it. */
  folderPrompt?: string;
}

export interface Purpose {
  title: string;
  /** What it does, in one line. */
  line: string;
  /** Its kind of job. The default is to convert. */
  action?: string;
  /** The usual one first. Empty for a kind of job that takes no target. */
  ways: Way[];
  options?: Partial<ConvertOptions>;
}

type Choices = Pick<JobRequest, 'options' | 'destination'>;

/** Removes only what nobody would miss. */
export const GENTLE_CLEANING = { useful: false, dsStore: false };

/** The macOS builds of Basilisk II and SheepShaver read a file's own forks, and never the `.rsrc` folder. */
function emulatorWays(onMac: boolean): Way[] {
  const folderPrompt = 'Choose the emulator’s shared folder…';
  return onMac
    ? [
        { to: 'native', title: 'A shared folder, for Basilisk II or SheepShaver', folderPrompt },
        { to: 'basilisk', title: 'A folder for Infinite Mac' },
      ]
    : [
        {
          to: 'basilisk',
          title: 'A shared folder, for Basilisk II, SheepShaver or Infinite Mac',
          folderPrompt,
        },
      ];
}

/** Only a Mac can store Mac files natively and whole. Elsewhere they are made ready for the trip. */
export function purposes(onMac: boolean): Record<PurposeId, Purpose> {
  return {
    archive: {
      title: 'Keep safe in an archive',
      line: 'Packs each Mac file into one .as file that survives any disk or cloud.',
      ways: [{ to: 'single' }],
    },
    mac: {
      title: 'Use on a Mac',
      line: onMac
        ? 'Makes ordinary Mac files again, with their icons, fonts and tags.'
        : 'Makes ._ pairs, which a Mac joins by itself on a USB stick or card.',
      ways: [{ to: onMac ? 'native' : 'double' }],
    },
    emulator: {
      title: 'Use in an emulator',
      line: 'Fills a folder for Basilisk II, SheepShaver or Infinite Mac.',
      ways: [
        {
          to: 'basilisk',
          title: 'A shared folder, for Basilisk II or SheepShaver on this computer',
          folderPrompt: 'Choose the emulator’s shared folder…',
        },
        { to: 'infinite-mac', title: 'A folder, for Infinite Mac' },
      ],
    },
    share: {
      title: 'Move to a Samba share',
      line: 'For Samba with vfs_fruit, as on TrueNAS. Not for a Synology.',
      ways: [{ to: 'samba', folderPrompt: 'Choose the share’s folder on the server…' }],
    },
    send: {
      title: 'Send to someone',
      line: 'Makes a zip that a Mac opens with a double click, with nothing lost.',
      ways: [{ to: 'zip' }],
    },
    clean: {
      title: 'Clean up ._ files',
      line: 'Removes the ones that hold nothing of worth. Fonts and programs are safe.',
      action: 'clean',
      ways: [],
    },
  };
}

/** For a kind of job that takes no target: `Clean up ._ files`. */
export function titleOfKind({ id, words }: JobKind): string {
  return Object.values(purposes(false)).find(({ action }) => action === id)?.title ?? words.verb;
}

function only(options: ConvertOptions, keys: readonly (keyof ConvertOptions)[]): ConvertOptions {
  const kept = keys.filter((key) => options[key] !== undefined).map((key) => [key, options[key]]);
  return { ...DEFAULT_OPTIONS, ...Object.fromEntries(kept) };
}

/** What a kind of job takes over from the window's bar, a preset or a rule. */
export function optionsForKind({ sharedOptions }: JobKind, options: ConvertOptions): ConvertOptions {
  return sharedOptions ? only(options, sharedOptions) : options;
}

/** How files are read, and how the user's server is set up, do not depend on the purpose. */
const KEPT_OPTIONS = ['encoding', 'unpack', 'open', 'prefer', 'nameFrom', 'decodeNames', 'fruit'] as const;

export function wayOf(purpose: Purpose | undefined, to: Target | undefined): Way | undefined {
  return purpose?.ways.find((way) => way.to === to);
}

/** A purpose never replaces originals, and never keeps an option that loses something. */
export function choicesFor(
  { id, to }: { id: PurposeId; to?: Target },
  { options, destination }: Choices,
  onMac: boolean,
): Choices {
  const all = purposes(onMac);
  const way = wayOf(all[id], to) ?? all[id].ways[0];
  const earlier = purposeOf({ options }, onMac);
  // An emulator's or a server's folder is no place for anything else.
  const isOthersFolder = way?.to !== options.to && earlier && wayOf(all[earlier], options.to)?.folderPrompt;
  return {
    options: way ? { ...only(options, KEPT_OPTIONS), ...all[id].options, to: way.to } : options,
    destination: destination.mode === 'folder' && !isOthersFolder ? destination : { mode: 'beside' },
  };
}

/** The purpose that these choices serve. Undefined once they would make its line untrue. */
export function purposeOf(
  { action, options }: { action?: string; options: ConvertOptions },
  onMac: boolean,
): PurposeId | undefined {
  const all = purposes(onMac);
  if (!kindOf({ action }).takesTarget) return PURPOSE_IDS.find((id) => all[id].action === action);
  const { to, sidecar, header, carry } = options;
  if (!carry || header !== DEFAULT_OPTIONS.header || sidecar !== DEFAULT_OPTIONS.sidecar) return undefined;
  return PURPOSE_IDS.find((id) => wayOf(all[id], to));
}
