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
  if (proofs.every(isSame)) {
    const compared = proofs.reduce((sum, { result }) => sum + (result?.compared ?? 0), 0);
    return `Verified against ${manifests}: ${counted(compared, 'item is', 'items are')} the same`;
  }
  const [differing] = proofs.filter(({ result }) => result && result.differences > 0);
  return differing
    ? `Checked against ${manifests}. ${verdictOf(differing)}`
    : `Not verified against ${manifests}`;
}
