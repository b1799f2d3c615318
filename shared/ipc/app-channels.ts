import * as v from 'valibot';
import type { FormatSummary } from '../model/format-summary';
import { request } from './channel';
import { absolutePathSchema } from './job-schemas';
import { type Settings, settingsSchema } from './settings';

export type Screen = 'convert' | 'watch' | 'history' | 'settings';

export interface AppState {
  version: string;
  screen: Screen;
  settings: Settings;
  warnings: string[];
}

export const appRequests = {
  'app:state': request<AppState>()(v.undefined()),
  'app:formats': request<FormatSummary[]>()(v.undefined()),
  'app:dismiss-warning': request()(v.string()),
  /** Undefined when the user cancels. */
  'app:choose-folder': request<string | undefined>()(
    v.object({ title: v.string(), startIn: v.optional(absolutePathSchema) }),
  ),
  'app:choose-file': request<string | undefined>()(v.object({ title: v.string() })),
  'app:show-in-folder': request()(absolutePathSchema),
  'settings:update': request()(v.partial(settingsSchema)),
};

export interface AppEvents {
  'app:show-screen': Screen;
  'app:warnings': string[];
  'settings:changed': Settings;
}
