// An application's startup and shutdown, and the hooks that Nest runs in them.
import { entryOf } from '../../../analyzer/model/collections';
import type { Recorder } from '../recorder';
import { hideProbeFrames, wrapMethod } from '../wrap';
import type { InstanceWrapper, NestContainer } from './internals';

type CallHook = (this: { container: NestContainer }) => Promise<void>;

interface StartupInstance {
  id: number;
  bean: number;
  hasInitHook: boolean;
  hasDestroyHook: boolean;
}

/** What each application built at startup, which is all that Nest runs hooks on and destroys. */
const startupInstances = new WeakMap<NestContainer, StartupInstance[]>();

/** Hooks are looked for on the class, because a probe does not touch instances. So those of a factory's product go unseen. */
export function addStartupInstance(container: NestContainer, wrapper: InstanceWrapper, id: number, bean: number): void {
  const methods = (!wrapper.inject && wrapper.metatype.prototype) || {};
  entryOf(startupInstances, container, () => []).push({
    id,
    bean,
    hasInitHook: 'onModuleInit' in methods,
    hasDestroyHook: 'onModuleDestroy' in methods,
  });
}

/** Nest calls each hook from a function that no probe can reach, so a phase is written after the whole round, and is not timed. */
export function attachApplication(prototype: object, recorder: Recorder): void {
  const { writer } = recorder;

  // Every onModuleInit is done when this is called. A second listener on its promise would cut short the async stack of a failing hook.
  wrapMethod<CallHook>(
    prototype,
    'callBootstrapHook',
    (original) =>
      function () {
        const context = recorder.known(this.container);
        for (const { id, hasInitHook } of startupInstances.get(this.container) ?? []) {
          if (hasInitHook) writer.write({ type: 'phase', id, phase: 'post-construct', ms: 0 });
        }
        if (context !== undefined) writer.write({ type: 'started', context });
        return original.call(this);
      },
  );

  wrapMethod<CallHook>(
    prototype,
    'callDestroyHook',
    (original) =>
      function () {
        const { container } = this;
        const context = recorder.known(container);
        if (context !== undefined && startupInstances.has(container)) writer.write({ type: 'closing', context });
        const result = original.call(this);
        const closed = (): void => {
          const built = startupInstances.get(container) ?? [];
          startupInstances.delete(container);
          for (const { id, bean, hasDestroyHook } of built.reverse()) {
            if (hasDestroyHook) writer.write({ type: 'phase', id, phase: 'pre-destroy', ms: 0 });
            writer.write({ type: 'destroy', id, bean });
          }
          if (context !== undefined && built.length > 0) writer.write({ type: 'close', context });
        };
        result.then(closed, hideProbeFrames);
        return result;
      },
  );
}
