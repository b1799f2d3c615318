import { DEFAULT_OPTIONS } from '../../../shared/model/options';
import { addToSurvey, emptySurvey, isInClass, type Survey } from '../../../shared/survey/tally';
import { Control } from '../control';
import { type DescribedItem, describePaths } from '../describe-paths';
import type { ReadSettings } from '../scan/scan';

const PROBLEMS = ['unread', 'unopened', 'damaged', 'failed'] as const;

const isNotable = (item: DescribedItem): boolean =>
  item.appraisal !== undefined || PROBLEMS.some((problem) => isInClass(item, problem));

/** Writes nothing. `onItems` gets the Mac files and the problems as they are found, with the survey so far. */
export async function surveyPaths(
  paths: string[],
  settings: ReadSettings,
  onItems?: (items: DescribedItem[], soFar: Readonly<Survey>) => void,
  control = new Control(),
  onFound?: (items: number) => void,
): Promise<Survey> {
  const survey = emptySurvey();
  if (settings.exclude?.length) survey.excluded = settings.exclude;
  await describePaths(
    { paths, options: { ...DEFAULT_OPTIONS, ...settings } },
    control,
    (items) => {
      for (const item of items) addToSurvey(survey, item);
      onItems?.(items.filter(isNotable), survey);
    },
    onFound,
  );
  return survey;
}
