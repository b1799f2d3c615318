import { Option } from 'commander';
import { SURVEY_CLASSES, type SurveyClass } from '../../../shared/survey/tally';
import {
  addReadingOptions,
  type ConvertFlags,
  excludeOption,
  jsonOption,
  optionsOf,
} from '../convert-options';
import { reportOption } from '../report-option';
import type { CommandContext } from './context';

export function defineSurvey({ program, absolute, finish }: CommandContext): void {
  const survey = program
    .command('survey')
    .description('say what Mac metadata is here, and what it is worth; writes nothing')
    .argument('<path...>')
    .addOption(new Option('--list <class>', 'name the files of one class').choices(SURVEY_CLASSES));
  addReadingOptions(survey)
    .addOption(excludeOption())
    .addOption(jsonOption())
    .addOption(reportOption())
    .action(async (paths: string[], flags: ConvertFlags & { list?: SurveyClass }) => {
      const { json = false, list, report } = flags;
      const { runSurvey } = await import('../survey-command');
      finish(await runSurvey(paths.map(absolute), { ...optionsOf(flags), json, list, report }));
    });
}
