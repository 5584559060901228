import { BeanNotReadyError } from './creation';
import { hasAsyncPostConstruct } from './decorators';
import { isAsyncFunction } from './keys';
import { resolve } from './resolution';
import { singletonOf } from './singletons';
import type { WiredBean } from './wired-bean';
import type { Wiring } from './wiring';

/** Builds the singletons that are not lazy, one after another. */
export async function start(wiring: Wiring): Promise<void> {
  const eager = [...wiring.registry.named.values()].filter(
    ({ scope, definition }) => scope === 'singleton' && !definition.options.lazy,
  );
  // inject() cannot wait, so a holder that meets an unfinished bean is started over. Taking those first spares most holders that.
  for (const bean of new Set([...eager.filter(looksAsync), ...eager])) {
    for (let unfinished = attempt(bean); unfinished; unfinished = attempt(bean)) await unfinished.pending;
  }
  // A hook may have asked for a lazy async singleton and caught the error, which leaves that one under way.
  for (const { pending } of wiring.registry.named.values()) if (pending) await pending;
}

/** Gives the async singleton that has to finish first, if there is one. */
function attempt(bean: WiredBean): WiredBean | undefined {
  try {
    if (bean.definition.options.prototypeTarget === undefined) singletonOf(bean, null);
    else resolve(bean, null);
    return undefined;
  } catch (error) {
    if (error instanceof BeanNotReadyError) return error.bean;
    throw error;
  }
}

function looksAsync({ definition: { beanClass, options } }: WiredBean): boolean {
  const members = (beanClass?.prototype ?? {}) as Record<string, unknown>;
  const steps = [
    options.factory,
    members.afterPropertiesSet,
    options.initMethod === undefined ? undefined : members[options.initMethod],
  ];
  return steps.some(isAsyncFunction) || (beanClass !== null && hasAsyncPostConstruct(beanClass));
}
