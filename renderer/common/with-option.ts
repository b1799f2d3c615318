import type { ConvertOptions } from '../../shared/model/options';

/** An option that has its default is left out, as it is on the command line. */
export function withOption<Key extends keyof ConvertOptions>(
  options: ConvertOptions,
  key: Key,
  value: ConvertOptions[Key] | undefined,
): ConvertOptions {
  const entries = Object.entries({ ...options, [key]: value }).filter(([, each]) => each !== undefined);
  return Object.fromEntries(entries) as unknown as ConvertOptions;
}
