// The built-in presets: what people want done, each with the format that does it.
import type { JobRequest } from '../model/job';
import { type ConvertOptions, DEFAULT_OPTIONS, type Target } from '../model/options';

export const PURPOSE_IDS = ['archive', 'mac', 'emulator', 'share', 'send', 'clean'] as const;
export type PurposeId = (typeof PURPOSE_IDS)[number];
export type ConvertingPurpose = Exclude<PurposeId, 'clean'>;

export interface Purpose {
  title: string;
  /** What it does, in one line. */
  line: string;
  /** Missing for cleaning, which converts nothing. */
  to?: Target;
  /** For results that are of use only in a certain folder: the button that asks for it. */
  folderPrompt?: string;
}

type Choices = Pick<JobRequest, 'options' | 'destination'>;

/** Removes only what nobody would miss. */
export const GENTLE_CLEANING = { useful: false, dsStore: false };

/** Only a Mac can store Mac files natively and whole. Elsewhere they are made ready for the trip. */
export function purposes(
  onMac: boolean,
): Record<ConvertingPurpose, Purpose & { to: Target }> & { clean: Purpose } {
  const mac = onMac
    ? { to: 'native', line: 'Makes ordinary Mac files again, with their icons, fonts and tags.' }
    : { to: 'double', line: 'Makes ._ pairs, which a Mac joins by itself on a USB stick or card.' };
  return {
    archive: {
      title: 'Keep safe in an archive',
      line: 'Packs each Mac file into one .as file that survives any disk or cloud.',
      to: 'single',
    },
    mac: { title: 'Use on a Mac', ...mac },
    emulator: {
      title: 'Use in an emulator',
      line: 'Fills a shared folder for Basilisk II or SheepShaver on this computer.',
      to: 'basilisk',
      folderPrompt: 'Choose the emulator’s shared folder…',
    },
    share: {
      title: 'Move to a Samba share or NAS',
      line: 'For Samba with vfs_fruit, as on TrueNAS. Not for a Synology.',
      to: 'samba',
      folderPrompt: 'Choose the share’s folder on the server…',
    },
    send: {
      title: 'Send to someone',
      line: 'Makes a zip that a Mac opens with a double click, with nothing lost.',
      to: 'zip',
    },
    clean: {
      title: 'Clean up ._ files',
      line: 'Removes the ones that hold nothing of worth. Fonts and programs are safe.',
    },
  };
}

/** How files are read, and how the user's server is set up, do not depend on the purpose. */
function keptOptions({
  encoding,
  unpack,
  open,
  prefer,
  nameFrom,
  decodeNames,
  fruit,
}: ConvertOptions): Partial<ConvertOptions> {
  const kept = Object.entries({ encoding, unpack, open, prefer, nameFrom, decodeNames, fruit });
  return Object.fromEntries(kept.filter(([, value]) => value !== undefined));
}

/** A purpose never replaces originals, and never keeps an option that loses something. */
export function choicesFor(
  purpose: ConvertingPurpose,
  { options, destination }: Choices,
  onMac: boolean,
): Choices {
  const all = purposes(onMac);
  const earlier = purposeOf(options, onMac);
  // An emulator's or a server's folder is no place for anything else.
  const isOthersFolder =
    earlier !== purpose && earlier !== undefined && all[earlier].folderPrompt !== undefined;
  return {
    options: { ...DEFAULT_OPTIONS, ...keptOptions(options), to: all[purpose].to },
    destination: destination.mode === 'folder' && !isOthersFolder ? destination : { mode: 'beside' },
  };
}

/** The purpose that these options serve. Undefined once they would make its line untrue. */
export function purposeOf(options: ConvertOptions, onMac: boolean): PurposeId | undefined {
  const { to, sidecar, header, carry } = options;
  if (!carry || header !== DEFAULT_OPTIONS.header || sidecar !== DEFAULT_OPTIONS.sidecar) return undefined;
  const all = purposes(onMac);
  return PURPOSE_IDS.find((id) => all[id].to === to);
}
