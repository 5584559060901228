import type { Use, WiredBean } from '../model/wiring';
import type { Subject } from './rule';

/** Each use of one kind, with the bean that makes it and the bean behind the proxy. */
export function usesOf<K extends Use['kind']>(
  subject: Subject,
  kind: K,
): { use: Extract<Use, { kind: K }>; holder: WiredBean; target: WiredBean }[] {
  return subject.injections.flatMap(({ from, to, uses = [] }) => {
    const [holder, target] = uses.length > 0 ? [subject.bean(from), subject.bean(to)] : [];
    return holder && target
      ? uses.filter((use): use is Extract<Use, { kind: K }> => use.kind === kind).map((use) => ({ use, holder, target }))
      : [];
  });
}
