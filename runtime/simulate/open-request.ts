import { AsyncLocalStorage } from 'node:async_hooks';
import type { ApplicationContext } from '../container';

export interface OpenRequest {
  within: <T>(run: () => T) => T;
  end: () => Promise<void>;
}

/** Opens a request scope that synchronous code can enter and leave. */
export function openRequest(context: ApplicationContext): OpenRequest {
  let within: OpenRequest['within'] = (run) => run();
  let finish = (): void => undefined;
  const ended = context.runInRequest(
    () =>
      new Promise<void>((resolve) => {
        within = AsyncLocalStorage.snapshot();
        finish = resolve;
      }),
  );
  return { within, end: () => (finish(), ended) };
}
