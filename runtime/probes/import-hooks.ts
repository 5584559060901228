// Node's hook for `import`, on versions without module.registerHooks. It runs in a thread of its own.
import type { LoadHook } from 'node:module';
import { patched, patchOf } from './patches';

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  return patchOf(url) ? { ...loaded, source: patched(loaded.source, url) } : loaded;
};
