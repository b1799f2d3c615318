import * as v from 'valibot';
import { DEFAULT_OPTIONS } from '../model/options';
import { destinationSchema, optionsSchema } from './job-schemas';

const THEMES = ['system', 'light', 'dark'] as const;
export const MAX_PRESET_NAME = 60;

const presetSchema = v.object({
  id: v.string(),
  name: v.pipe(v.string(), v.nonEmpty(), v.maxLength(MAX_PRESET_NAME)),
  options: optionsSchema,
  destination: destinationSchema,
});
export type Preset = v.InferOutput<typeof presetSchema>;

export const settingsSchema = v.object({
  options: optionsSchema,
  destination: destinationSchema,
  presets: v.array(presetSchema),
  theme: v.picklist(THEMES),
});
export type Settings = v.InferOutput<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  options: DEFAULT_OPTIONS,
  destination: { mode: 'beside' },
  presets: [],
  theme: 'system',
};
