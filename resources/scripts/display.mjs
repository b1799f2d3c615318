import { run } from './project.mjs';

const XVFB_RUN = ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1200x24'];
/** Keeps the display that it is run on, for a second xvfb-run to leave alone. */
const AS_SECOND_DISPLAY = [
  'sh',
  '-c',
  'SECOND_DISPLAY=$DISPLAY SECOND_XAUTHORITY=$XAUTHORITY exec "$@"',
  'sh',
];

/**
 * Runs a Node script that opens windows. On Linux they go to a display of their own.
 * @param {string[]} args
 * @param {{ withSecond?: boolean }} [displays] With it, SECOND_DISPLAY and SECOND_XAUTHORITY name another.
 */
export function runWithDisplay(args, { withSecond = false } = {}) {
  if (process.platform !== 'linux') return run(process.execPath, args);
  const env = { ...process.env, WAYLAND_DISPLAY: undefined, XDG_SESSION_TYPE: 'x11' };
  const second = withSecond ? [...AS_SECOND_DISPLAY, ...XVFB_RUN] : [];
  return run('xvfb-run', [...XVFB_RUN.slice(1), ...second, process.execPath, ...args], { env });
}
