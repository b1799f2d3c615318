import { Session as LiveSession } from '../../engine/plan/session';
import { Arena } from '../arena';

/** @deprecated Use the one in plan/session.ts, which has no arena. */
export class Session extends LiveSession {
  readonly arena = new Arena();
  declare options: LiveSession['options'];
  declare journal: LiveSession['journal'];
  declare keeper: LiveSession['keeper'];
  declare context: LiveSession['context'];
  declare stores: LiveSession['stores'];
  declare control: LiveSession['control'];
  declare temporaryPath: LiveSession['temporaryPath'];
  declare volumeAt: LiveSession['volumeAt'];
  declare meter: LiveSession['meter'];
  declare close: LiveSession['close'];
}
