import { TwoforkError } from '../../shared/model/errors';
import type { JobRequest } from '../../shared/model/job';
import { kindOfBatch } from '../../shared/model/history';
import { printable } from '../../shared/model/text';
import { purposes, titleOfKind } from '../../shared/purposes/purposes';
import { titleOf } from './formats';
import { OPTION_LABELS } from './option-labels';

const SEPARATOR = navigator.userAgent.includes('Windows') ? /[\\/]/ : /\//;
/** `add --name-from disk`. Only some flags take a value. */
const FLAG_IN_SENTENCE =
  /(?<=^|\s)([Aa]dd )?--([a-z-]+)(?:(?<=name-from|decode-names|prefer|fruit|folder-name) [\w=,]*\w)?/g;

export function pathParts(path: string): string[] {
  return printable(path).split(SEPARATOR).filter(Boolean);
}

export function baseName(path: string): string {
  return pathParts(path).at(-1) ?? path;
}

/** `Fonts`, `Fonts and Letters`, `Fonts and 3 more`. */
export function pathList(paths: string[], count = paths.length): string {
  const names = paths.slice(0, 2).map(baseName);
  return count > 2 ? `${names[0]} and ${formatCount(count - 1)} more` : names.join(' and ');
}

/** The names of a file's headers. One that lies in a folder of its own is shown with that folder. */
export function namesBeside(path: string, headers: readonly string[]): string[] {
  const main = pathParts(path);
  return headers.map(pathParts).map((parts) => {
    const shared = parts.findIndex((part, index) => index === main.length - 1 || part !== main[index]);
    return parts.slice(shared).join('/');
  });
}

/** `Chicago + ._Chicago` */
export function outputNames([main, ...others]: readonly string[]): string {
  return main ? [baseName(main), ...namesBeside(main, others)].join(' + ') : '';
}

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

/** The engine's messages name the command's flags, which mean nothing in the window. */
export function withoutFlags(message: string): string {
  const spelled = message
    .replace(/ \(--[^)]*\)/g, '')
    .replace(/For (a Mac|an emulator), use "twofork convert[^.]*/, (_, place: string) => {
      const { mac, emulator } = purposes(false);
      return `For ${place}, choose “${(place === 'a Mac' ? mac : emulator).title}”`;
    })
    .replace(/--to ([\w-]+)/g, (_, id: string) => titleOf(id))
    .replace(/--disk-size (\w+)/, 'a disk size of $1')
    .replace(/(?<=^|\. )--resources/, `“${OPTION_LABELS.resources}”`)
    .replace(FLAG_IN_SENTENCE, (whole, verb = '', flag: string) => {
      const label = (OPTION_LABELS as Record<string, string>)[flag];
      if (!label) return whole;
      return `${verb && (verb.startsWith('A') ? 'Use ' : 'use ')}the option “${label}”`;
    });
  return printable(spelled);
}

export function describeError(error: unknown): string {
  return error instanceof TwoforkError
    ? `${printable(error.message)} ${withoutFlags(error.advice)}`
    : String(error);
}

/** `To AppleDouble, beside the originals` */
export function describeChoices({
  options,
  destination,
  action,
}: Pick<JobRequest, 'options' | 'destination' | 'action'>): string {
  const kind = kindOfBatch({ action });
  const what = kind.takesTarget ? `To ${titleOf(options.to)}` : titleOfKind(kind);
  if (kind.destinations.every((mode) => mode === 'replace')) return what;
  const place =
    destination.mode === 'folder'
      ? `in ${baseName(destination.path)}`
      : `${destination.mode === 'beside' ? 'beside' : 'replacing'} the originals`;
  return `${what}, ${place}`;
}
