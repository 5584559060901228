import type { BeanDescription, ContainerObserver } from '../../container/observer';
import type { ObservedBean } from '../../trace/events';
import type { Recorder } from '../recorder';

/** Turns what Beanscope's container tells its observer into trace events, in a real run and in a dry run alike. */
export function recordingObserver(
  recorder: Recorder,
  realm: object,
  describe: (bean: BeanDescription, context: string) => ObservedBean,
): ContainerObserver {
  const names = new WeakMap<object, string>();
  const beanId = (bean: BeanDescription, context: object): number =>
    recorder.bean(bean, () => describe(bean, names.get(context) ?? 'context'));
  const known = (key: object | null): number | undefined => (key ? recorder.known(key) : undefined);
  return {
    contextOpened(context, name, parent) {
      names.set(context, name);
      recorder.context(context, 'container', () => name, known(parent));
    },
    contextReached(context, stage) {
      recorder.writer.write({ type: stage, context: known(context) ?? 0 });
    },
    scopeOpened(context, scope, name, within) {
      recorder.scope(scope, known(context) ?? 0, name, known(within));
    },
    scopeEnded(scope) {
      const id = known(scope);
      if (id !== undefined) recorder.writer.write({ type: 'scope-end', id });
    },
    created({ context, bean, instance, scope, cause, holds, ms }) {
      const causeId = cause ? beanId(cause, context) : undefined;
      recorder.create({
        instance,
        bean: beanId(bean, context),
        context: known(context) ?? 0,
        scope: known(scope),
        cause: causeId,
        given: holds,
        ms,
        realm,
      });
    },
    ranHook(instance, phase, ms) {
      const id = recorder.instanceId(instance);
      if (id !== undefined) recorder.writer.write({ type: 'phase', id, phase, ms });
    },
    destroyed(bean, instance) {
      const id = known(bean);
      if (id !== undefined) recorder.writer.write({ type: 'destroy', id: recorder.instanceId(instance) ?? 0, bean: id });
    },
  };
}
