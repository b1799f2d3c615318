import type { ListChoices } from '../../../shared/ipc/queue-channels';
import { kindOf } from '../../../shared/model/job-kinds';
import { GENTLE_CLEANING, optionsForKind } from '../../../shared/purposes/purposes';
import type { Batch } from './running-batch';

export type SavedChoices = Pick<Batch, 'options' | 'destination'>;

export interface Choices extends ListChoices {
  saved: SavedChoices;
}

/** What the choices ask of a job. Consent to a loss in converting is no consent to one in cleaning. */
export function jobChoices({
  saved,
  action,
  cleaning = GENTLE_CLEANING,
  extraOptions,
}: Choices): Omit<Batch, 'paths' | 'only' | 'except'> {
  const kind = kindOf({ action });
  const options = optionsForKind(kind, { ...saved.options, ...extraOptions });
  const { useful, ...removed } = cleaning;
  if (kind.removesOnly)
    return {
      action,
      ...removed,
      destination: { mode: 'replace' },
      options: { ...options, allowLoss: useful },
    };
  const destination = kind.destinations.includes(saved.destination.mode)
    ? saved.destination
    : { mode: 'beside' as const };
  return { action, destination, options };
}

/** The choices that a batch was started with. */
export function choicesOf({
  action,
  options,
  dsStore = false,
  litter,
  inArchives,
  groups,
}: Batch): Pick<ListChoices, 'action' | 'cleaning'> {
  return {
    action,
    cleaning: kindOf({ action }).removesOnly
      ? { useful: options.allowLoss, dsStore, litter, inArchives, groups }
      : undefined,
  };
}
