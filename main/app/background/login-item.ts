import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { app } from 'electron';
import { removeIfPresent, writeFileAtomically } from '../../platform/files';
import { twoforkHome } from '../../platform/home';
import { resourcePath } from '../locations';
import { autostartEntry, isSwitchedOff } from './autostart-entry';

function autostartPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'autostart', 'twofork.desktop');
}

function loginArguments(): string[] {
  return [
    ...(process.defaultApp ? [dirname(resourcePath())] : []),
    ...(process.argv.includes('--no-sandbox') ? ['--no-sandbox'] : []),
    '--hidden',
  ];
}

/** The system is asked each time, because the user can change this in its own settings. */
export function startsAtLogin(): boolean {
  if (process.platform !== 'linux') return app.getLoginItemSettings({ args: loginArguments() }).openAtLogin;
  return fs.existsSync(autostartPath()) && !isSwitchedOff(fs.readFileSync(autostartPath(), 'utf8'));
}

export function setStartAtLogin(openAtLogin: boolean): void {
  if (process.platform !== 'linux') return app.setLoginItemSettings({ openAtLogin, args: loginArguments() });
  if (!openAtLogin) return removeIfPresent(autostartPath());
  // An AppImage runs from a mount that is gone by the next login.
  const program = process.env.APPIMAGE || process.execPath;
  const environment = process.env.TWOFORK_HOME ? ['env', `TWOFORK_HOME=${twoforkHome()}`] : [];
  fs.mkdirSync(dirname(autostartPath()), { recursive: true });
  writeFileAtomically(autostartPath(), autostartEntry([...environment, program, ...loginArguments()]));
}
