type Method = (this: never, ...args: never[]) => unknown;

/** Replaces a method with one of the same name. False if there is no such method. */
export function wrapMethod<M extends Method>(owner: object, name: string, wrap: (original: M) => M): boolean {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function') return false;
  const wrapper = Object.defineProperty(wrap(original as M), 'name', { value: original.name });
  return Reflect.set(owner, name, wrapper);
}

/** Takes the probe's frames out of an error that passed through it, so that the user's output stays as it was. */
export function hideProbeFrames(error: unknown): void {
  if (typeof error !== 'object' || error === null) return;
  const stack: unknown = Reflect.get(error, 'stack');
  if (typeof stack !== 'string' || !stack.includes(__filename)) return;
  Reflect.set(
    error,
    'stack',
    stack
      .split('\n')
      .filter((line) => !line.includes(__filename))
      .join('\n'),
  );
}
