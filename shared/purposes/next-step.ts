// What the window's overview tells the user to do. The suggestions themselves are those of `survey`.
import type { ListStatus } from '../ipc/queue-channels';
import type { FormatSummary } from '../model/format-summary';
import { kindOf } from '../model/job-kinds';
import { suggestions } from '../survey/advice';
import { PURPOSE_IDS, type PurposeId } from './purposes';

export interface NextStep {
  /** What running the list as it is planned would do. */
  plan: 'work' | 'same-form' | 'done-before' | 'nothing';
  /** Another purpose, which fits these files better. */
  suggestion?: { purpose: PurposeId; why: string };
}

type Facts = Pick<ListStatus, 'planned' | 'figures' | 'survey' | 'action' | 'disks' | 'options'>;

function planOf({ planned, figures, action, disks, options }: Facts): NextStep['plan'] {
  const { written, found } = planned;
  const { takesTarget, removesOnly } = kindOf({ action });
  if (figures.doneBefore > 0 && written.files === 0) return 'done-before';
  if (!takesTarget) return written.files + (removesOnly ? written.folders : 0) > 0 ? 'work' : 'nothing';
  if (found.macFiles > 0 && figures.inTargetForm === found.macFiles && !options.bag) return 'same-form';
  // A disk image or a bag is of use even with nothing but plain files in it.
  return written.macFiles > 0 || (written.files > 0 && (disks || options.bag)) ? 'work' : 'nothing';
}

/** `current` is the purpose that the choices serve now. */
export function nextStep(
  facts: Facts,
  current: PurposeId | undefined,
  formats: readonly FormatSummary[],
): NextStep {
  const plan = planOf(facts);
  if (!kindOf(facts).takesTarget || plan === 'done-before') return { plan };
  const [first] = suggestions(facts.survey, formats).flatMap(({ action, ...rest }) => {
    const purpose = PURPOSE_IDS.find((id) => id === action);
    return purpose ? { purpose, ...rest } : [];
  });
  if (!first || first.purpose === current || (first.isMinor && plan === 'work')) return { plan };
  return { plan, suggestion: { purpose: first.purpose, why: first.why } };
}
