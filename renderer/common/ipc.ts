import type { Argument, Bridge, Channel, Events, Result } from '../../shared/ipc/contract';
import { TwoforkError } from '../../shared/model/errors';

const bridge = (window as unknown as { twofork: Bridge }).twofork;

/** Rejects with a `TwoforkError` when the main process fails. State must be passed as `$state.snapshot`. */
export async function invoke<C extends Channel>(
  channel: C,
  ...[argument]: undefined extends Argument<C> ? [Argument<C>?] : [Argument<C>]
): Promise<Result<C>> {
  const reply = await bridge.invoke(channel, argument);
  if ('value' in reply) return reply.value as Result<C>;
  throw new TwoforkError(reply.failure.code, reply.failure.message, reply.failure.advice);
}

/** Returns the function that ends the subscription, so it suits `$effect`. */
export function subscribe<E extends keyof Events>(
  event: E,
  listener: (payload: Events[E]) => void,
): () => void {
  return bridge.subscribe(event, listener);
}

export function droppedPaths(event: DragEvent): string[] {
  return [...(event.dataTransfer?.files ?? [])].map((file) => bridge.pathOf(file)).filter(Boolean);
}
