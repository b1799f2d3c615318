import type { Command } from 'commander';
import {
  addReadingOptions,
  type ConvertFlags,
  dropOption,
  excludeOption,
  jsonOption,
  optionsOf,
} from '../convert-options';
import { reportOption } from '../report-option';
import type { CommandContext } from './context';

const withOptions = (command: Command): Command =>
  addReadingOptions(command)
    .addOption(excludeOption())
    .addOption(dropOption())
    .addOption(jsonOption())
    .addOption(reportOption());

export function defineManifest({ program, absolute, finish }: CommandContext): void {
  const manifest = program
    .command('manifest')
    .description('record checksums of a folder that still hold once its files change form')
    .argument('<folder>')
    .requiredOption('--out <file>', 'a new file to write to');
  withOptions(manifest).action(async (folder: string, flags: ConvertFlags & { out: string }) => {
    const { runManifest } = await import('../manifest-command');
    finish(
      await runManifest(absolute(folder), absolute(flags.out), {
        ...optionsOf(flags),
        json: flags.json,
        report: flags.report,
      }),
    );
  });
}

export function defineVerify({ program, absolute, finish }: CommandContext): void {
  const verify = program
    .command('verify')
    .description('exit with 0 if a folder or a bag holds what its manifest records, in any form, else with 1')
    .usage('(MANIFEST FOLDER | BAG) [options]')
    .argument('<manifest>')
    .argument('[folder]')
    .addHelpText('after', '\nThe options that the manifest was made with hold, unless others are given.');
  withOptions(verify).action(async (manifest: string, folder: string | undefined, flags: ConvertFlags) => {
    const given = Object.entries(flags).filter(([name]) => verify.getOptionValueSource(name) !== 'default');
    const { runVerify } = await import('../verify-command');
    finish(
      await runVerify(absolute(manifest), folder === undefined ? undefined : absolute(folder), {
        json: false,
        ...Object.fromEntries(given),
      }),
    );
  });
}
