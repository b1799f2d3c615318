// A watch rule as the fields of its editor, and back.
import * as v from 'valibot';
import type { Preset } from '../../shared/ipc/settings';
import { type ConvertOptions, DEFAULT_OPTIONS, TARGETS } from '../../shared/model/options';
import type { WatchRule } from '../../shared/watch/rule';
import { ruleSchema } from '../../shared/watch/schemas';

/** The choice for options that match no format's defaults and no preset. */
export const OWN_OPTIONS = 'own';

interface RuleForm {
  folder: string;
  /** A preset's id, a target, or `OWN_OPTIONS`. */
  choice: string;
  mode: WatchRule['destination']['mode'];
  path: string;
  /** One pattern a line. */
  include: string;
  exclude: string;
  poll: boolean;
}

function areDefaults(options: ConvertOptions): boolean {
  return Object.entries({ ...DEFAULT_OPTIONS, to: options.to }).every(
    ([key, value]) => options[key as keyof ConvertOptions] === value,
  );
}

function patternsIn(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

export function formOf(rule: WatchRule, presets: readonly Preset[]): RuleForm {
  const { folder, destination, options, include, exclude, poll } = rule;
  const preset = presets.find(({ id }) => id === rule.preset);
  return {
    folder,
    choice: preset?.id ?? (areDefaults(options) ? options.to : OWN_OPTIONS),
    mode: destination.mode,
    path: destination.mode === 'folder' ? destination.path : '',
    include: include.join('\n'),
    exclude: exclude.join('\n'),
    poll,
  };
}

/** The rule as the form now has it, or why that is no rule yet. */
export function withForm(
  rule: WatchRule,
  form: RuleForm,
  presets: readonly Preset[],
): v.SafeParseResult<typeof ruleSchema> {
  const preset = presets.find(({ id }) => id === form.choice);
  const to = TARGETS.find((target) => target === form.choice);
  return v.safeParse(ruleSchema, {
    ...rule,
    folder: form.folder,
    destination: form.mode === 'folder' ? { mode: 'folder', path: form.path } : { mode: 'replace' },
    preset: preset?.id,
    options: preset?.options ?? (to ? { ...DEFAULT_OPTIONS, to } : rule.options),
    include: patternsIn(form.include),
    exclude: patternsIn(form.exclude),
    poll: form.poll,
  });
}
