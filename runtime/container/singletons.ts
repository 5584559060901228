import { BeanNotReadyError, create, createKept, cycleAt } from './creation';
import type { Kept } from './hooks';
import { building, type WiredBean } from './wired-bean';
import { contextClosed } from './wiring';

export function singletonOf(bean: WiredBean, cause: WiredBean | null): unknown {
  if (bean.singleton) return bean.singleton.exposed;
  if (bean.early !== undefined) return bean.early;
  const { stage } = bean.wiring;
  if (stage === 'started') return keep(createKept(bean, cause, bean.args, null));
  if (stage !== 'starting') throw contextClosed(bean.wiring, bean);
  if (!bean.pending) {
    const made = create(bean, cause, bean.args, null);
    if (!(made instanceof Promise)) return keep(made);
    bean.pending = finishLater(bean, made);
    // Startup awaits it in its turn, and until then a failure is not unhandled.
    bean.pending.catch(() => undefined);
  }
  const interruption = new BeanNotReadyError(bean);
  for (let holder = building.bean; holder; holder = holder.caller) {
    holder.interruption = interruption;
    holder.spare.unshift(...holder.given.splice(0));
  }
  throw interruption;
}

function keep(kept: Kept): unknown {
  const { bean, exposed } = kept;
  bean.singleton = kept;
  if (!bean.proxied) bean.shared = exposed;
  bean.wiring.singletons.push(kept);
  return exposed;
}

async function finishLater(bean: WiredBean, made: Promise<Kept>): Promise<void> {
  try {
    keep(await made);
  } catch (error) {
    if (!(error instanceof BeanNotReadyError)) throw error;
    const path = [bean.label];
    for (let next: WiredBean | null = error.bean; next?.pending && !path.includes(next.label, 1); next = next.waitsFor) {
      path.push(next.label);
      if (next === bean) throw cycleAt(bean, path);
    }
    bean.waitsFor = error.bean;
    await error.bean.pending;
  }
  bean.waitsFor = null;
  bean.pending = null;
}
