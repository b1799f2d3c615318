import { run } from './project.mjs';

/**
 * Runs a Node script that opens windows. On Linux they go to a display of their own.
 * @param {string[]} args
 */
export function runWithDisplay(args) {
  if (process.platform !== 'linux') return run(process.execPath, args);
  const env = { ...process.env, WAYLAND_DISPLAY: undefined, XDG_SESSION_TYPE: 'x11' };
  return run(
    'xvfb-run',
    ['--auto-servernum', '--server-args=-screen 0 1600x1200x24', process.execPath, ...args],
    { env },
  );
}
