import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { printError } from './output';

/** Missing from the npm package, so only a checkout has it. */
const CHECKOUT_LAUNCHER = join(__dirname, '..', '..', 'resources', 'scripts', 'open-app.mjs');

const HOW_TO_GET_THE_APP = `The Twofork desktop app is not installed; this is the command line alone.

To get it, run "npm run package" in a checkout of Twofork and install the result from release/,
or run "npm start" there. If it is installed elsewhere, set TWOFORK_APP to its program.

"twofork --help" lists what works without it.`;

function installedApp(): string | undefined {
  const { TWOFORK_APP, ProgramFiles = 'C:\\Program Files' } = process.env;
  if (TWOFORK_APP) return TWOFORK_APP;
  const bundle = 'Applications/Twofork.app/Contents/MacOS/Twofork';
  const places: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: [join('/', bundle), join(homedir(), bundle)],
    win32: [join(ProgramFiles, 'Twofork', 'Twofork.exe')],
    linux: ['/opt/Twofork/twofork'],
  };
  return places[process.platform]?.find((place) => existsSync(place));
}

/** An installed app is left to run; a checkout's keeps the terminal, for its set-up and its log. */
function start(program: string, args: string[], detached: boolean): Promise<number> {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(program, args, { env, detached, stdio: detached ? 'ignore' : 'inherit' });
  if (detached) child.unref();
  else process.on('SIGTERM', () => child.kill());
  return new Promise((finish) => {
    if (detached) child.on('spawn', () => finish(0));
    child.on('exit', (status) => finish(status ?? 1));
    child.on('error', (error) => {
      printError(`${program} could not be started: ${error.message}`);
      finish(1);
    });
  });
}

export async function openWindow(paths: string[]): Promise<number> {
  const isCheckout = existsSync(CHECKOUT_LAUNCHER);
  const program = isCheckout ? process.execPath : installedApp();
  if (!program) {
    for (const line of HOW_TO_GET_THE_APP.split('\n')) printError(line);
    return 1;
  }
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    printError('There is no display to open the window on. "twofork --help" lists what works without one.');
    return 1;
  }
  const files = paths.map((path) => resolve(path));
  if (isCheckout) return start(program, [CHECKOUT_LAUNCHER, ...files], false);
  // Chromium refuses to start as root with its sandbox on.
  return start(program, [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ...files], true);
}
