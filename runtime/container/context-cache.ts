import { type ApplicationContext, type ContextConfig, createContext, wiringOf } from './context';
import { messageOf } from './errors';

/** Gives one context for each configuration, as Spring's test framework does. */
export interface ContextCache {
  /** Two configurations are the same when they list the same beans in the same order and agree in all else. */
  get(config: ContextConfig): Promise<ApplicationContext>;
  /** Closes every context, the last made first. */
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}

interface Entry {
  identity: readonly unknown[];
  starting: Promise<ApplicationContext>;
  context?: ApplicationContext;
}

function identityOf({ beans, name, parent, scopes = {}, application, sessions, observer, onError }: ContextConfig): unknown[] {
  const namedScopes = Object.keys(scopes)
    .sort()
    .flatMap((scope) => [scope, scopes[scope]]);
  return [name, parent, application, sessions?.timeoutMs, sessions?.max, observer, onError, ...namedScopes, ...beans];
}

export function createContextCache(): ContextCache {
  const entries = new Set<Entry>();
  const get = (config: ContextConfig): Promise<ApplicationContext> => {
    const identity = identityOf(config);
    for (const entry of entries) {
      if (entry.context && wiringOf(entry.context).stage !== 'started') entries.delete(entry);
      else if (entry.identity.length === identity.length && entry.identity.every((part, index) => part === identity[index]))
        return entry.starting;
    }
    const entry: Entry = { identity, starting: createContext(config) };
    entries.add(entry);
    entry.starting.then(
      (context) => (entry.context = context),
      () => entries.delete(entry),
    );
    return entry.starting;
  };
  const close = async (): Promise<void> => {
    const open = [...entries].reverse();
    entries.clear();
    const failures: unknown[] = [];
    for (const { starting } of open) {
      // A failed start was thrown to whoever asked for that context.
      const context = await starting.catch(() => undefined);
      await context?.close().catch((error: unknown) => failures.push(error));
    }
    if (failures.length > 0) throw new AggregateError(failures, failures.map(messageOf).join('\n'));
  };
  return { get, close, [Symbol.asyncDispose]: close };
}
