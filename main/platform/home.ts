import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The folder for settings, history and logs, shared by the app and the command line. It may not exist yet. */
export function twoforkHome(): string {
  const { TWOFORK_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (TWOFORK_HOME) return resolve(TWOFORK_HOME);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Twofork');
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Twofork');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'twofork');
}
