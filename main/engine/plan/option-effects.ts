// How early in a job each option matters. The short look and the plan cache skip work on the strength of this, so
// a new option does not compile until it has its line.
import type { ConvertOptions } from '../../../shared/model/options';

type Effect =
  /** Once it is set, a plain file has to be read like any other. */
  | 'plain files'
  /** It changes what a look at a Mac file finds. */
  | 'facts'
  /** It matters only to what is decided after that. */
  | 'decisions';

const EFFECTS: Record<keyof ConvertOptions, Effect> = {
  all: 'plain files',
  guessTypes: 'plain files',
  unpack: 'plain files',
  open: 'plain files',
  decodeNames: 'plain files',
  to: 'facts',
  sidecar: 'facts',
  names: 'facts',
  header: 'facts',
  encoding: 'facts',
  ifTooBig: 'facts',
  carry: 'facts',
  salvage: 'facts',
  prefer: 'facts',
  nameFrom: 'facts',
  exclude: 'facts',
  drop: 'facts',
  fruit: 'facts',
  bag: 'facts',
  resources: 'facts',
  onConflict: 'decisions',
  allowLoss: 'decisions',
  jobs: 'decisions',
  folderName: 'decisions',
  diskSize: 'decisions',
  volumeName: 'decisions',
  driverFrom: 'decisions',
};

const OPTIONS = Object.keys(EFFECTS) as (keyof ConvertOptions)[];

export function takesUpPlainFiles(options: ConvertOptions): boolean {
  return OPTIONS.some((name) => EFFECTS[name] === 'plain files' && options[name]);
}

/** Equal for options under which every look at a file finds the same. */
export function optionsBehindFacts(options: ConvertOptions): unknown[] {
  return OPTIONS.filter((name) => EFFECTS[name] !== 'decisions').map((name) => options[name]);
}
