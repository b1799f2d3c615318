// A watch rule as the fields of its editor, and back.
import * as v from 'valibot';
import type { Preset } from '../../shared/ipc/settings';
import { isJobKind, type JobKind, kindOf } from '../../shared/model/job-kinds';
import { type ConvertOptions, DEFAULT_OPTIONS } from '../../shared/model/options';

import { optionsForKind } from '../../shared/purposes/purposes';
import type { WatchRule } from '../../shared/watch/rule';
import { ruleSchema } from '../../shared/watch/schemas';

/** The choice for options that match no format's defaults and no preset. */
export const OWN_OPTIONS = 'own';

interface RuleForm {
  folder: string;
  /** A preset's id, a target, `OWN_OPTIONS`, or a kind of job that takes no target. */
  choice: string;
  /** The options of the last two. */
  own?: ConvertOptions;
  mode: WatchRule['destination']['mode'];
  path: string;
  /** One pattern a line. */
  include: string;
  exclude: string;
  poll: boolean;
}

export function areEqual(one: ConvertOptions, other: ConvertOptions): boolean {
  const keys = Object.keys({ ...one, ...other }) as (keyof ConvertOptions)[];
  return keys.every((key) => JSON.stringify(one[key]) === JSON.stringify(other[key]));
}

function patternsIn(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

/** The choice that gives these options. A preset stays chosen for as long as they are its own. */
export function choiceFor(options: ConvertOptions, preset?: Preset): Pick<RuleForm, 'choice' | 'own'> {
  if (preset && areEqual(options, preset.options)) return { choice: preset.id };
  if (areEqual(options, { ...DEFAULT_OPTIONS, to: options.to })) return { choice: options.to };
  return { choice: OWN_OPTIONS, own: options };
}

export function kindIn({ choice }: Pick<RuleForm, 'choice'>): JobKind {
  return kindOf(isJobKind(choice) ? { action: choice } : {});
}

export function optionsIn({ choice, own }: RuleForm, presets: readonly Preset[]): ConvertOptions {
  if (isJobKind(choice)) return optionsForKind(kindIn({ choice }), own ?? DEFAULT_OPTIONS);
  if (choice === OWN_OPTIONS) return own ?? DEFAULT_OPTIONS;
  return presets.find(({ id }) => id === choice)?.options ?? { ...DEFAULT_OPTIONS, to: choice };
}

export function formOf(rule: WatchRule, presets: readonly Preset[]): RuleForm {
  const kind = kindOf(rule);
  const { folder, destination, options, include, exclude, poll } = rule;
  const preset = presets.find(({ id }) => id === rule.preset);
  return {
    folder,
    ...(kind.takesTarget ? choiceFor(options, preset) : { choice: kind.id, own: options }),
    mode: destination.mode,
    path: destination.mode === 'folder' ? destination.path : '',
    include: include.join('\n'),
    exclude: exclude.join('\n'),
    poll,
  };
}

/** The chosen one, unless the kind of job leaves no choice. */
export function modeIn(form: RuleForm): RuleForm['mode'] {
  const other = form.mode === 'folder' ? 'replace' : 'folder';
  return kindIn(form).destinations.includes(form.mode) ? form.mode : other;
}

/** The rule as the form now has it, or why that is no rule yet. */
export function withForm(
  rule: WatchRule,
  form: RuleForm,
  presets: readonly Preset[],
): v.SafeParseResult<typeof ruleSchema> {
  const kind = kindIn(form);
  return v.safeParse(ruleSchema, {
    ...rule,
    action: kind.takesTarget ? undefined : kind.id,
    folder: form.folder,
    destination: modeIn(form) === 'folder' ? { mode: 'folder', path: form.path } : { mode: 'replace' },
    preset: presets.find(({ id }) => id === form.choice)?.id,
    options: optionsIn(form, presets),
    include: patternsIn(form.include),
    exclude: patternsIn(form.exclude),
    poll: form.poll,
  });
}
