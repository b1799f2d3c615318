export interface Signal<Value> {
  listen(listener: (value: Value) => void): void;
  emit(value: Value): void;
}

/** One typed event. Listeners last as long as the app. */
export function createSignal<Value>(): Signal<Value> {
  const listeners: ((value: Value) => void)[] = [];
  return {
    listen: (listener) => void listeners.push(listener),
    emit: (value) => listeners.forEach((listener) => listener(value)),
  };
}
