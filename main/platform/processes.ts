import fs from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from './files';

export { openFileLimit } from '../released/open-file-limit';

/** Names one process, even after its id has been given to another. */
export interface ProcessMark {
  host: string;
  pid: number;
  /** When it started, where the system tells. */
  started?: string;
}

function startOf(pid: number): string | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const status = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? 'ended' : fields[18];
  } catch {
    return undefined;
  }
}

export function markOfThisProcess(): ProcessMark {
  return { host: hostname(), pid: process.pid, started: startOf(process.pid) };
}

/** A process on another host, sharing this home folder, cannot be seen and counts as alive. */
export function isAlive({ host, pid, started }: ProcessMark): boolean {
  // A Mac's host name follows its network, so there it says nothing.
  if (host !== hostname() && process.platform !== 'darwin') return true;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return started === undefined || (startOf(pid) ?? started) === started;
}
