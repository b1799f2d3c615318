// Each host's build of the emulators keeps forks and spells names in its own way. NOTES.md has the table.
import { encodeName } from '../../../../shared/model/encodings';
import type { Notice } from '../../../../shared/model/job';
import type { ConvertOptions, NameEncoding } from '../../../../shared/model/options';
import { encodeRawName, hasRawBytes } from '../../../../shared/model/text';
import type { EmulatorEscapes } from '../../../../shared/naming/emulator-escapes';
import type { TargetStores } from '../../format';
import { nativeStore } from '../native/store';
import type { Store } from '../../store';
import { folderStore } from './store';

const MAX_NAME_BYTES = 31;

const note = (message: string): Notice[] => [{ code: 'note', message }];

/** `onDisk` is the file's name as it is spelled for the emulator. */
function nameNotices(own: string, onDisk: string, encoding: NameEncoding): Notice[] {
  if (onDisk.startsWith('.')) return note('The emulator hides it, since its name starts with a dot.');
  if (!hasRawBytes(own) && !encodeName(own.normalize(), encoding))
    return note(
      `The emulator garbles its name, which ${encoding} cannot spell. Name the guest's encoding with --encoding.`,
    );
  if (encodeRawName(onDisk.replace(/%[0-9A-F]{2}/g, '%')).length > MAX_NAME_BYTES)
    return note(`The emulator may not open it, since its name is longer than ${MAX_NAME_BYTES} bytes.`);
  return [];
}

const guestEncoding = ({ encoding }: ConvertOptions): NameEncoding =>
  encoding === 'auto' || encoding === 'utf-8' ? 'mac-roman' : encoding;

function storesOf(base: Store, escapes?: EmulatorEscapes): TargetStores {
  const store: Store = {
    shape: base.shape,
    escapes,
    lay: (file, placement, options) => ({
      ...base.lay(file, placement, options),
      notices: nameNotices(file.name, placement.name, guestEncoding(options)),
    }),
  };
  return { files: store, others: store };
}

export const infiniteMacStores = (): TargetStores => storesOf(folderStore);

/** For the emulator on this host. `--names windows` prepares a folder for one on Windows. */
export function basiliskStores(options: ConvertOptions): TargetStores {
  if (process.platform === 'win32' || options.names === 'windows')
    return storesOf(folderStore, 'emulator:windows');
  if (process.platform === 'darwin') return storesOf(nativeStore);
  return storesOf(folderStore, `emulator:${guestEncoding(options)}`);
}
