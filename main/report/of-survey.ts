import { surveySentence } from '../../shared/survey/advice';
import { emptySurvey, formOf, isInClass, SURVEY_CLASSES, type Survey } from '../../shared/survey/tally';
import { WORTH_TITLES } from '../../shared/survey/classes';
import type { DescribedItem } from '../engine/describe-paths';
import type { Overview, ReportContent, Row } from './content';
import {
  chartsOf,
  FACT_COLUMNS,
  FACT_HEADINGS,
  factCells,
  NOTICE_CONCERNS,
  noticeConcerns,
  notesOf,
  pathsInWords,
  REMARK_COLUMNS,
  shortener,
} from './found';

const CLASS_CONCERNS = [
  ['damaged', 'Damaged'],
  ['failed', 'Could not be read'],
  ['unopened', 'Archives that were not looked into'],
] as const;

/** Its items are the Mac files and the problems. Plain files are only counted. */
export class SurveyReport implements ReportContent<DescribedItem> {
  readonly action = 'survey';
  readonly columns: ReportContent<DescribedItem>['columns'] = {
    name: (item) => item.name,
    status: (item) => SURVEY_CLASSES.filter((each) => isInClass(item, each)).join(' '),
    kind: (item) => item.kind,
    from: formOf,
    source: (item) => item.source,
    ...FACT_COLUMNS,
    ...REMARK_COLUMNS,
  };
  readonly headings = ['Worth', ...FACT_HEADINGS];
  readonly concerns = [...CLASS_CONCERNS.map(([, title]) => title), ...Object.values(NOTICE_CONCERNS)];
  survey: Survey = emptySurvey();
  private readonly short: (path: string) => string;

  constructor(private readonly paths: string[]) {
    this.short = shortener(paths);
  }

  row(item: DescribedItem): Row {
    const classes = CLASS_CONCERNS.flatMap(([name, title]) => (isInClass(item, name) ? title : []));
    return {
      path: this.short(item.source),
      cells: [item.appraisal ? WORTH_TITLES[item.appraisal.worth] : 'Unknown', ...factCells(item)],
      notes: notesOf(item),
      concerns: [...classes, ...noticeConcerns(item)],
    };
  }

  json = (item: DescribedItem): object => item;

  overview(): Overview {
    const { paths, survey } = this;
    return {
      title: 'Survey',
      facts: { Of: pathsInWords(paths) },
      found: [surveySentence(survey)],
      done: ['The files were only read. The list has those with Mac metadata or a problem.'],
      warnings: [],
      charts: chartsOf(survey),
      json: { paths, summary: survey, survey },
    };
  }
}
