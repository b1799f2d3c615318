import type { Command } from 'commander';
import { jsonOption } from '../convert-options';
import { type OutputFlags, reportOption } from '../report-option';
import type { CommandContext } from './context';

interface HistoryFlags {
  json?: boolean;
  clear?: string;
  force?: boolean;
  find?: string;
}

export function defineHistoryCommands({ program, absolute, finish }: CommandContext): void {
  program
    .command('history')
    .description('list past batches, and the room that their kept originals take')
    .option('--clear <batch>', 'delete the kept originals of one batch, or of "all", for good')
    .option('--force', 'with --clear: also delete originals that are the last copy')
    .option('--find <folder>', 'take up the kept originals there, after a move or with a lost history')
    .addOption(jsonOption())
    .action(async ({ json = false, clear, force, find }: HistoryFlags, command: Command) => {
      if (force && clear === undefined) command.error("error: '--force' needs '--clear <batch>'");
      const flags = { json, clear, force, find: find === undefined ? undefined : absolute(find) };
      finish(await (await import('../history-commands')).runHistory(flags));
    });

  program
    .command('undo')
    .description('take back a batch, the newest by default')
    .argument('[batch]')
    .addOption(jsonOption())
    .addOption(reportOption())
    .action(async (batch: string | undefined, flags: OutputFlags) => {
      finish(await (await import('../history-commands')).runUndo(batch, flags));
    });
}
