const COMMANDS = [
  'convert',
  'export',
  'survey',
  'clean',
  'set',
  'inspect',
  'compare',
  'manifest',
  'verify',
  'extract',
  'watch',
  'history',
  'undo',
  'help',
];
const SWITCHES = ['--help', '-h', '--version', '-V'];

/** Whether a first argument is for the command line. The desktop app takes any other as a path. */
export function isCommand(argument: string | undefined): boolean {
  return [...COMMANDS, ...SWITCHES].some((name) => name === argument);
}
