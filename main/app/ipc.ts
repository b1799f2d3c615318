import { BrowserWindow, ipcMain } from 'electron';
import * as v from 'valibot';
import {
  type Channel,
  type CheckedArgument,
  type Events,
  type Reply,
  requests,
  type Result,
} from '../../shared/ipc/contract';
import { toFailure } from '../engine/failure';
import { isOwnPage } from './security';

// A handler with nothing to return need not say `return undefined`.
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type
type Answer<C extends Channel> = [Result<C>] extends [undefined] ? void : Result<C>;

/** Answers a channel. The sender and the argument are checked first; what `answer` throws reaches the caller. */
export function handle<C extends Channel>(
  channel: C,
  answer: (argument: CheckedArgument<C>, window: BrowserWindow) => Answer<C> | Promise<Answer<C>>,
): void {
  ipcMain.handle(channel, async (event, argument: unknown): Promise<Reply<Answer<C>>> => {
    const window = BrowserWindow.fromWebContents(event.sender);
    if (!window || !isOwnPage(event.senderFrame?.url ?? '')) throw new Error(`${channel}: unknown sender`);
    const checked = v.safeParse(requests[channel].schema, argument);
    if (!checked.success) throw new Error(`${channel}: invalid argument: ${checked.issues[0].message}`);
    try {
      return { value: await answer(checked.output, window) };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  });
}

export function broadcast<E extends keyof Events>(event: E, payload: Events[E]): void {
  for (const window of BrowserWindow.getAllWindows()) {
    if (!window.webContents.isDestroyed()) window.webContents.send(event, payload);
  }
}
