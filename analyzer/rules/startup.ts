import { memoized } from '../model/collections';
import type { WiredBean } from '../model/wiring';
import type { Subject } from './rule';

/** The beans that a container builds as it starts: the eager ones, and all that is injected into them. Each comes with the holder that causes it. */
export const builtAtStartup = memoized((subject: Subject): Map<WiredBean, WiredBean | null> => {
  const built = new Map<WiredBean, WiredBean | null>(
    subject.beans.filter(({ traits }) => traits.start === 'eager').map((bean) => [bean, null]),
  );
  for (const holder of built.keys()) {
    if (!subject.meaning(holder).needsOpenScope)
      for (const bean of subject.dependenciesOf(holder)) if (!built.has(bean)) built.set(bean, holder);
  }
  return built;
});
