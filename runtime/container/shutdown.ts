import { destroy, type Kept } from './hooks';
import { registrations } from './registry';
import type { WiredBean } from './wired-bean';
import type { Wiring } from './wiring';

/** Destroys all that the context keeps, and gives the errors of the hooks that threw. */
export async function shutDown(wiring: Wiring): Promise<unknown[]> {
  const { observer, context, registry, application } = wiring;
  const failures: unknown[] = [];
  wiring.stage = 'closing';
  observer?.contextReached(context, 'closing');
  // After a failed start an async singleton may still be on its way, and then it too has to be destroyed.
  await Promise.allSettled([...registry.named.values()].flatMap((bean) => bean.pending ?? []));
  await wiring.sessions.close();
  for (const kept of holdersFirst([...wiring.singletons, ...application.leave()]))
    await destroy(kept, (error) => failures.push(error));
  application.finish();
  for (const scope of wiring.openScopes) observer?.scopeEnded(scope);

  wiring.stage = 'closed';
  registrations.revision++;
  wiring.singletons.length = 0;
  for (const bean of registry.named.values()) {
    bean.shared = undefined;
    bean.singleton = null;
  }
  // A parent outlives its children, and must not keep them.
  for (let parent = registry.parent; parent; parent = parent.parent) {
    for (const { holders, borrowers } of parent.named.values()) {
      for (const users of [holders, borrowers]) for (const user of users) if (user.wiring === wiring) users.delete(user);
    }
  }
  observer?.contextReached(context, 'close');
  return failures;
}

/** The reverse of the order of building, except that a bean goes before what it fetched later through a provider or proxy. */
function holdersFirst(built: readonly Kept[]): Kept[] {
  const instances = new Map(built.map((kept) => [kept.bean, kept]));
  const seen = new Set<WiredBean>();
  const order: Kept[] = [];
  const visit = (bean: WiredBean): void => {
    if (seen.has(bean)) return;
    seen.add(bean);
    for (const holder of [...bean.holders].reverse()) visit(holder);
    // Where a provider closes a cycle, the direct injection decides.
    for (const borrower of bean.borrowers) if (!holdersAbove(borrower).has(bean)) visit(borrower);
    const kept = instances.get(bean);
    if (kept) order.push(kept);
  };
  for (const { bean } of [...built].reverse()) visit(bean);
  return order;
}

function holdersAbove(bean: WiredBean): Set<WiredBean> {
  const above = new Set(bean.holders);
  for (const holder of above) for (const next of holder.holders) above.add(next);
  return above;
}
