// The built-in presets: what people want done, each with the format or the kind of job that does it.
import { capitalised } from '../details/wording';
import type { JobRequest } from '../model/job';
import { type JobKind, kindOf } from '../model/job-kinds';
import { type ConvertOptions, DEFAULT_OPTIONS, type Target, VERSION_CONTROL_FOLDERS } from '../model/options';

export const PURPOSE_IDS = ['export', 'archive', 'mac', 'emulator', 'share', 'send', 'clean'] as const;
export type PurposeId = (typeof PURPOSE_IDS)[number];

/** One target that serves a purpose. */
export interface Way {
  to: Target;
  /** Where a purpose has several ways: the name of this one. */
  title?: string;
  /** Who takes its result. */
  hint?: string;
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
  /** What it adds to the default options. */
  options?: Pick<ConvertOptions, 'folderName' | 'guessTypes' | 'exclude'>;
}

type Choices = Pick<JobRequest, 'options' | 'destination'>;

/** Removes only what nobody would miss. */
export const GENTLE_CLEANING = { useful: false, dsStore: false };

/** Only a Mac can store Mac files natively and whole. Elsewhere they are made ready for the trip. */
export function purposes(onMac: boolean): Record<PurposeId, Purpose> {
  return {
    export: {
      title: 'Open on this computer',
      line: 'Makes copies of fonts, texts, pictures and sounds that today’s programs open.',
      action: 'export',
      ways: [],
    },
    archive: {
      title: 'Keep safe in an archive',
      line: 'Packs each Mac file into one .as file that survives any disk or cloud.',
      ways: [{ to: 'single' }],
      options: { folderName: 'image' },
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
      line: 'Fills a shared folder or a disk image, and guesses missing types.',
      ways: [
        {
          to: 'basilisk',
          title: 'A shared folder',
          hint: 'Basilisk II, SheepShaver',
          folderPrompt: 'Choose the emulator’s shared folder…',
        },
        { to: 'hfs', title: 'A disk image', hint: 'Mini vMac, Basilisk II, SheepShaver, BlueSCSI' },
        { to: 'infinite-mac', title: 'A folder to drop', hint: 'Infinite Mac' },
      ],
      options: { guessTypes: true, exclude: VERSION_CONTROL_FOLDERS },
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
  return Object.values(purposes(false)).find(({ action }) => action === id)?.title ?? capitalised(words.done);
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
const KEPT_OPTIONS = [
  'encoding',
  'unpack',
  'open',
  'prefer',
  'nameFrom',
  'decodeNames',
  'exclude',
  'fruit',
] as const;

export function wayOf(purpose: Purpose | undefined, to: Target | undefined): Way | undefined {
  return purpose?.ways.find((way) => way.to === to);
}

/** The purpose that a target belongs to. Only `mac` depends on the system, and it adds nothing to the choices. */
function purposeWith(to: Target): Purpose | undefined {
  return Object.values(purposes(false)).find((purpose) => wayOf(purpose, to));
}

/** Patterns to leave out add up. Any other option takes the place of the earlier one. */
export function withOptions<Options extends Partial<ConvertOptions>>(
  options: Options,
  added: Partial<ConvertOptions> = {},
): Options {
  const exclude = [...new Set([...(options.exclude ?? []), ...(added.exclude ?? [])])];
  return { ...options, ...added, ...(exclude.length > 0 && { exclude }) };
}

/** Takes out what a purpose added, so that an emulator's guessed types do not follow the files into an archive. */
export function withoutPurpose(options: ConvertOptions): ConvertOptions {
  const added = purposeWith(options.to)?.options ?? {};
  const exclude = options.exclude?.filter((pattern) => !added.exclude?.includes(pattern)) ?? [];
  const others = (Object.keys(options) as (keyof ConvertOptions)[]).filter((key) => !(key in added));
  return { ...only(options, others), ...(exclude.length > 0 && { exclude }) };
}

/** The user has picked a format, and no purpose. */
export function withTarget(to: Target, options: ConvertOptions): ConvertOptions {
  return {
    ...(purposeWith(to)?.title === purposeWith(options.to)?.title ? options : withoutPurpose(options)),
    to,
  };
}

/** A purpose never replaces originals, and never keeps an option that loses something. */
export function choicesFor(
  { id, to }: { id: PurposeId; to?: Target },
  earlier: Choices,
  onMac: boolean,
): Choices {
  const purpose = purposes(onMac)[id];
  const { options, destination } = earlier;
  const target = (wayOf(purpose, to) ?? purpose.ways[0] ?? DEFAULT_OPTIONS).to;
  // An emulator's folder, a server's or a bag is no place for anything else.
  const isSpecial = options.bag || wayOf(purposeWith(options.to), options.to)?.folderPrompt;
  const keepsFolder =
    destination.mode === 'folder' && (!isSpecial || (target === options.to && !purpose.action));
  const kept = only(withoutPurpose(options), keepsFolder ? [...KEPT_OPTIONS, 'bag'] : KEPT_OPTIONS);
  return {
    options: withOptions(kept, { ...purpose.options, to: target }),
    destination: keepsFolder ? destination : { mode: 'beside' },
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
