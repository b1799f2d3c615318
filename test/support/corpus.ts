// Real files from other programs. They lie beside the checkout, and tests that need them skip without them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const CORPUS = join(import.meta.dirname, '../../../shared/corpus');
export const hasCorpus = existsSync(join(CORPUS, 'manifest.json'));

export interface Sample {
  path: string;
  companion: string | null;
  companion_kind: 'file' | 'directory' | null;
  expected: any;
}

export const samples: Sample[] = hasCorpus
  ? JSON.parse(readFileSync(join(CORPUS, 'manifest.json'), 'utf8'))
  : [];

/** Copies the corpus's `files` folder into `root`, writable, with the folders that its headers describe. */
export function copyCorpus(root: string): string {
  execFileSync('cp', ['-r', '--no-preserve=mode', '--preserve=timestamps', join(CORPUS, 'files'), root]);
  for (const { companion, companion_kind } of samples) {
    if (companion_kind === 'directory') mkdirSync(join(root, companion!), { recursive: true });
  }
  return join(root, 'files');
}
