import { counted } from '../../shared/model/text';
import { suggestions } from '../../shared/survey/advice';
import { formatSummaries } from '../stores/formats';
import { formOf, isInClass, type SurveyClass } from '../../shared/survey/tally';
import type { DescribedItem } from '../engine/describe-paths';
import type { ReadSettings } from '../engine/scan/scan';
import { surveyPaths } from '../engine/survey/survey-paths';
import { EXIT, failureLine, jsonLine, printError, printJson, printLine, shownPath } from './output';
import { ProgressBar } from './progress-bar';
import { type ReportTarget, withReport } from './report-option';
import { surveyScreen } from './survey-screen';

interface SurveyOptions extends ReadSettings {
  json: boolean;
  list?: SurveyClass;
  report?: ReportTarget;
}

/** An `item` has Mac metadata that was read. A `problem` may have some that was not. */
function jsonOf(item: DescribedItem): string {
  const { appraisal, ...rest } = item;
  return jsonLine({
    type: appraisal ? 'item' : 'problem',
    ...rest,
    ...appraisal,
    from: formOf(item),
    form: undefined,
  });
}

/** Damage is a finding. Only what could not be read at all makes the status 1. */
export function runSurvey(
  paths: string[],
  { json, list, report: target, ...settings }: SurveyOptions,
): Promise<number> {
  const bar = new ProgressBar();

  function print(items: DescribedItem[]): void {
    const listed = list ? items.filter((item) => isInClass(item, list)) : json ? items : [];
    // Without this, a mistyped path would only be counted.
    const unreadable = json
      ? []
      : items.filter((item) => isInClass(item, 'failed') && paths.includes(item.source));
    if (listed.length + unreadable.length > 0) bar.clear();
    for (const { source, error } of unreadable) if (error) printError(failureLine(source, error));
    if (listed.length > 0)
      printLine(listed.map((item) => (json ? jsonOf(item) : shownPath(item.source))).join('\n'));
  }

  const content = async () => new (await import('../report/of-survey')).SurveyReport(paths);
  return withReport(target, {}, content, async (report) => {
    const survey = await surveyPaths(
      paths,
      settings,
      (items) => {
        print(items);
        if (report) items.forEach(report.add);
      },
      undefined,
      (found) => bar.show(`Looking: ${counted(found, 'item')}`),
    ).finally(() => bar.clear());
    if (report) report.content.survey = survey;

    if (json)
      printJson({
        type: 'summary',
        ...survey,
        suggestions: suggestions(survey, formatSummaries()).map(({ action }) => action),
      });
    else if (!list) printLine(surveyScreen(survey, paths, settings).join('\n'));
    return survey.failed > 0 ? EXIT.failed : EXIT.done;
  });
}
