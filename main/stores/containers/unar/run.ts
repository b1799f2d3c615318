// Runs unar and lsar: without a shell, in a private folder, and within limits of time and output.
import { spawn } from 'node:child_process';
import { TwoforkError } from '../../../../shared/model/errors';
import { errorCode } from '../../../platform/files';
import { howToInstall, NOT_INSTALLED, searchPath } from './install';

export const TIME_LIMIT = { seconds: 30, secondsForMegabyte: 2 };
const TICK_MS = 100;

export interface Run {
  folder: string;
  /** How many bytes it has to work through, which sets its time. */
  workBytes: number;
  maxOutput: number;
  /** The chunk may be kept. */
  onOutput(chunk: Buffer): void;
  checkpoint(): void;
}

function environment(): NodeJS.ProcessEnv {
  // The archives' dates name no zone, and unar would take them as local. dates.ts corrects a build that ignores this.
  const env = { ...process.env, TZ: 'UTC' };
  return process.platform === 'darwin' ? { ...env, PATH: searchPath() } : env;
}

function missing(): TwoforkError {
  return new TwoforkError('unsupported', NOT_INSTALLED, `${howToInstall()}, and try again.`);
}

export function pastLimit(program: string, what: string): TwoforkError {
  const advice = 'It is probably damaged. Get another copy.';
  return new TwoforkError('limit', `${program} ${what}, and was stopped.`, advice);
}

export const TOO_MUCH = 'gave more than the archive says that it holds';

/** For unar to write the forks with these indexes to its output, end to end. */
export function pipeArguments(archive: string, indexes: readonly string[]): string[] {
  return ['-quiet', '-no-recursion', '-output-directory', '-', '-indexes', archive, ...indexes];
}

/** Resolves to whether it exited with success. */
export function run(
  program: 'unar' | 'lsar',
  args: string[],
  { folder, workBytes, maxOutput, onOutput, checkpoint }: Run,
): Promise<boolean> {
  const seconds = Math.floor(TIME_LIMIT.seconds + (TIME_LIMIT.secondsForMegabyte * workBytes) / 1e6);
  const child = spawn(program, args, {
    cwd: folder,
    env: environment(),
    stdio: ['ignore', 'pipe', 'ignore'],
    windowsHide: true,
  });
  return new Promise((resolve, reject) => {
    let [ticks, output] = [0, 0];
    const stop = (error: unknown): void => {
      clearInterval(timer);
      child.kill('SIGKILL');
      child.stdout?.destroy();
      reject(error);
    };
    const attempt = (step: () => void): void => {
      try {
        step();
      } catch (error) {
        stop(error);
      }
    };
    // Counted in ticks, so that a pause uses up no time.
    const timer = setInterval(attempt, TICK_MS, () => {
      checkpoint();
      if (++ticks * TICK_MS > seconds * 1000) throw pastLimit(program, `took more than ${seconds} seconds`);
    });
    child.stdout?.on('data', (chunk: Buffer) =>
      attempt(() => {
        if ((output += chunk.length) > maxOutput) throw pastLimit(program, TOO_MUCH);
        onOutput(chunk);
      }),
    );
    child.on('error', (error) => stop(errorCode(error) === 'ENOENT' ? missing() : error));
    child.on('close', (status) => {
      clearInterval(timer);
      resolve(status === 0);
    });
  });
}
