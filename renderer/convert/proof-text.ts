import type { Proof } from '../../shared/ipc/queue-channels';
import { verdictInWords } from '../../shared/model/comparison-text';
import { counted, printable } from '../../shared/model/text';
import { withoutFlags } from '../common/wording';

export const isSame = ({ result }: Proof): boolean => result?.differences === 0;

/** Undefined until it has been verified. */
export function verdictOf({ result, error }: Proof): string | undefined {
  if (error) return `${printable(error.message)} ${withoutFlags(error.advice)}`;
  return result && verdictInWords(result);
}

/** For the ending of a replace. */
export function proofsInWords(proofs: readonly Proof[]): string {
  const manifests = proofs.length === 1 ? 'the manifest' : `the ${counted(proofs.length, 'manifest')}`;
  const results = proofs.flatMap(({ result }) => result ?? []);
  if (results.length === 0 || results.length < proofs.length) return `Not verified against ${manifests}`;
  const sum = (key: 'compared' | 'differences' | 'unsure'): number =>
    results.reduce((total, result) => total + result[key], 0);
  const verdict = verdictInWords({
    compared: sum('compared'),
    differences: sum('differences'),
    unsure: sum('unsure'),
    hasUnread: results.some(({ hasUnread }) => hasUnread),
    excluded: results[0]?.excluded,
  });
  return `Checked against ${manifests}. ${verdict}`;
}
