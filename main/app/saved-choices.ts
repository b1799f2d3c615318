import { join } from 'node:path';
import * as v from 'valibot';
import { twoforkHome } from '../platform/home';
import { openJsonStore } from '../platform/json-store';
import { createSignal } from './signal';
import { warn as warnInWindow } from './warnings';

export interface SavedChoices<Value> {
  get(): Value;
  update(changes: Partial<Value>): void;
  onChange(listener: (value: Value) => void): void;
}

/** Choices kept in a file of Twofork's home. If it cannot be written, they still hold until the app quits. */
export function openSavedChoices<Value extends object>(
  fileName: string,
  format: { version: number; schema: v.GenericSchema<unknown, Value>; defaults: Value },
  warn = warnInWindow,
): SavedChoices<Value> {
  const path = join(twoforkHome(), fileName);
  const store = openJsonStore(path, format);
  const changed = createSignal<Value>();
  let value = store.get();
  if (store.problem) warn(store.problem);

  return {
    get: () => value,
    onChange: changed.listen,
    update(changes) {
      value = v.parse(format.schema, { ...value, ...changes });
      try {
        store.set(value);
      } catch {
        warn(`${path} cannot be written, so these settings will not be remembered.`);
      }
      changed.emit(value);
    },
  };
}
