export interface NameRun {
  text: string;
  /** `case`: the same letter as a capital. `added`: the target's own prefix or suffix. */
  change: 'none' | 'case' | 'replaced' | 'added';
}

export interface NameChanges {
  runs: NameRun[];
  /** The end of the name is gone. */
  shortened: boolean;
}

/** No file system keeps more than 255 characters, so the rest of a longer name can match nothing. */
const MAX_COMPARED = 320;

function sameLetter(left: string | undefined, right: string | undefined): boolean {
  return left?.toUpperCase() === right?.toUpperCase();
}

/** For each of `after`, its index in `before` along a longest common subsequence, or -1. */
function align(before: readonly string[], after: readonly string[]): number[] {
  const [left, right] = [before, after].map((name) => name.map((character) => character.toUpperCase()));
  const width = after.length + 1;
  const table = new Uint16Array((before.length + 1) * width);
  const common = (row: number, column: number): number => table[row * width + column] ?? 0;
  for (let row = before.length - 1; row >= 0; row--) {
    for (let column = after.length - 1; column >= 0; column--) {
      table[row * width + column] =
        left?.[row] === right?.[column]
          ? common(row + 1, column + 1) + 1
          : Math.max(common(row + 1, column), common(row, column + 1));
    }
  }
  const sources = after.map(() => -1);
  for (let row = 0, column = 0; row < before.length && column < after.length;) {
    if (sameLetter(before[row], after[column])) sources[column++] = row++;
    else if (common(row + 1, column) >= common(row, column + 1)) row++;
    else column++;
  }
  return sources;
}

/** Splits `name` into runs by how each came from `original`. `suffix` is what the target adds to every name. */
export function nameChanges(original: string, name: string, suffix = ''): NameChanges {
  const before = [...original];
  const stem = name.slice(0, name.length - suffix.length);
  const after = [...stem];
  const runs: NameRun[] = [];
  const sources = align(before.slice(0, MAX_COMPARED), after);
  after.forEach((character, index) => {
    const source = before[sources[index] ?? -1];
    const change = source === undefined ? 'replaced' : source === character ? 'none' : 'case';
    const last = runs.at(-1);
    if (last?.change === change) last.text += character;
    else runs.push({ text: character, change });
  });
  if (suffix) runs.push({ text: name.slice(stem.length), change: 'added' });
  return { runs, shortened: after.length < before.length };
}
