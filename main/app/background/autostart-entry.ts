/** Quoted for the Exec key, and then escaped as every string of a desktop entry is. */
function execArgument(argument: string): string {
  const quoted = `"${argument.replace(/["`$\\]/g, '\\$&').replaceAll('%', '%%')}"`;
  return quoted.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

/** A file for the XDG autostart folder. */
export function autostartEntry(command: readonly string[]): string {
  return [
    '[Desktop Entry]',
    'Type=Application',
    'Name=Twofork',
    'Comment=Converts Mac files in watch folders',
    'Icon=twofork',
    `Exec=${command.map(execArgument).join(' ')}`,
    'Terminal=false',
    '',
  ].join('\n');
}

/** Desktops switch an entry off by adding one of these lines, rather than by deleting it. */
export function isSwitchedOff(entry: string): boolean {
  return /^(Hidden\s*=\s*true|X-GNOME-Autostart-enabled\s*=\s*false)\s*$/m.test(entry);
}
