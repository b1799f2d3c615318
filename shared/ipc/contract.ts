import type * as v from 'valibot';
import type { Failure } from '../model/errors';
import { type AppEvents, appRequests } from './app-channels';
import { type BackgroundEvents, backgroundRequests } from './background-channels';
import type { Request } from './channel';
import { detailsRequests } from './details-channels';
import { type QueueEvents, queueRequests } from './queue-channels';

/** Everything that a window can ask of the main process. */
export const requests = { ...appRequests, ...queueRequests, ...detailsRequests, ...backgroundRequests };

/** Everything that the main process tells its windows. */
export type Events = AppEvents & QueueEvents & BackgroundEvents;

export type Channel = keyof typeof requests;
export type Argument<C extends Channel> = v.InferInput<(typeof requests)[C]['schema']>;
export type CheckedArgument<C extends Channel> = v.InferOutput<(typeof requests)[C]['schema']>;
export type Result<C extends Channel> =
  (typeof requests)[C] extends Request<v.GenericSchema, infer R> ? R : never;

/** Electron would reduce a thrown error to a prefixed message, so failures travel as values. */
export type Reply<Value> = { value: Value } | { failure: Failure };

/** What the preload script gives a page, as `window.twofork`. */
export interface Bridge {
  invoke(channel: string, argument: unknown): Promise<Reply<unknown>>;
  subscribe(event: string, listener: (payload: never) => void): () => void;
  /** Takes a DOM `File`. Empty for one that is not on disk. */
  pathOf(file: object): string;
}
