import { basename } from 'node:path';
import { capitalised } from '../../shared/details/wording';
import type { UndoResult } from '../../shared/model/history';
import type { Overview, ReportContent, Row } from './content';
import { undoneInWords, type UndoProblem, undoSummary } from './words';

const TITLES = { 'left-alone': 'left alone', 'missing-output': 'not found' };

/** Its items are what could not be taken back. The batch's own report has the others. */
export class UndoReport implements ReportContent<UndoProblem> {
  readonly action = 'undo';
  readonly columns: ReportContent<UndoProblem>['columns'] = {
    name: ({ path }) => basename(path),
    status: ({ type }) => TITLES[type],
    source: ({ path }) => path,
    notes: ({ reason }) => reason,
    error: () => undefined,
  };
  readonly headings = ['Status'];
  readonly concerns = Object.values(TITLES).map(capitalised);
  result: UndoResult | undefined;

  row({ type, path, reason }: UndoProblem): Row {
    const title = capitalised(TITLES[type]);
    return { path, cells: [title], notes: [reason], concerns: [title] };
  }

  json = (problem: UndoProblem): object => problem;

  overview(): Overview {
    const { result } = this;
    return {
      title: 'Undo',
      facts: { Batch: result?.batch },
      found: [],
      done: result ? [undoneInWords(result)] : [],
      warnings: [],
      charts: [],
      json: { summary: result && undoSummary(result) },
    };
  }
}
