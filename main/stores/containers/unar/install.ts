// Where unar and lsar are looked for, and how to get them.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const HOW_TO_GET: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Install it with "brew install unar"',
  win32: 'Put unar.exe and lsar.exe from https://theunarchiver.com/command-line on the PATH',
};
const HOW_TO_GET_ON_LINUX = 'Install the package unar ("sudo apt install unar" or "sudo dnf install unar")';
/** An app that Finder starts has neither Homebrew nor MacPorts on its path. */
const MAC_PATHS = ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin'];

export const NOT_INSTALLED = 'Opening it needs the program unar, which is not installed.';

/** A sentence without its full stop, so that the caller can go on with it. */
export const howToInstall = (): string => HOW_TO_GET[process.platform] ?? HOW_TO_GET_ON_LINUX;

export function searchPath(): string {
  return [process.env.PATH ?? [], process.platform === 'darwin' ? MAC_PATHS : []].flat().join(delimiter);
}

export function isInstalled(): boolean {
  const program = process.platform === 'win32' ? 'unar.exe' : 'unar';
  return searchPath()
    .split(delimiter)
    .some((folder) => existsSync(join(folder, program)));
}
