import { Session as LiveSession } from '../../engine/plan/session';
import { Arena } from '../arena';

/** @deprecated Use the one in plan/session.ts, which has no arena. */
export class Session extends LiveSession {
  readonly arena = new Arena();
}
