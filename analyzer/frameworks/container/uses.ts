// What a holder does with a proxy or a provider that is worth a finding.
import type { Use } from '../../model/wiring';
import { visitsIn } from '../../typescript/actions';
import { fieldsUsedBy } from '../../typescript/class-state';
import { lineageOf, locateIn, membersOf, methodsOf } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import type { Expr } from '../../typescript/facts';
import { enclosing, fieldOf } from '../../typescript/walk';
import { writeThenRead } from '../per-call';
import type { Definition } from './definitions';
import { hooksOf } from './hooks';
import type { Request } from './requests';

function isField(value: ClassValue, name: string): boolean {
  const declared = membersOf(value).find(({ member }) => member.name === name)?.member;
  if (declared) return declared.kind === 'field' && declared.value?.kind !== 'function';
  const constructors = lineageOf(value).classes.flatMap(({ facts }) =>
    facts.members.filter(({ kind }) => kind === 'constructor'),
  );
  return constructors.some(
    ({ value: code }) => code?.kind === 'function' && code.facts.parameters.some(({ field, target }) => field && target === name),
  );
}

function bypassIn(expr: Expr, isProxy: (part: Expr) => boolean, { implementation, proxyMode }: Definition): string | null {
  if (expr.kind === 'binary' && expr.operator === 'instanceof' && isProxy(expr.left))
    return proxyMode === 'interfaces' ? 'tests the class' : null;
  if (expr.kind !== 'member' || !isProxy(expr.of)) return null;
  if (expr.name === 'constructor') return 'compares the class';
  return implementation && isField(implementation, expr.name) ? `uses the field ${expr.name}` : null;
}

function lostState(
  calls: { name: string; expr: Expr }[],
  target: ClassValue | null,
): { write: string; read: string; expr: Expr } | undefined {
  const used = calls.flatMap((call) => {
    const method = target && methodsOf(target).find(({ member }) => member.name === call.name);
    return method ? { ...call, ...fieldsUsedBy(target, method.member) } : [];
  });
  const pair = writeThenRead(used);
  return pair && { write: pair.earlier.name, read: pair.later.name, expr: pair.later.expr };
}

/** `proxied` is the definition behind the request, where the holder gets a proxy of it. */
export function usesOf(holder: Definition, request: Request, proxied: Definition | null): Use[] {
  const startHooks = hooksOf(holder)
    .filter(({ kind }) => kind === 'start-hook')
    .map(({ method }) => method);
  const isProxy = (expr: Expr): boolean => proxied !== null && request.member !== null && fieldOf(expr) === request.member;
  return (holder.implementation ? membersOf(holder.implementation) : []).flatMap(({ member, owner }): Use[] => {
    const visits = visitsIn(member.value);
    const calls = visits.flatMap(({ expr, place }) =>
      expr.kind === 'call' && expr.callee.kind === 'member' && isProxy(expr.callee.of)
        ? { name: expr.callee.name, expr, place }
        : [],
    );
    const obtains = proxied ? calls : visits.filter(({ expr }) => request.calls.some(({ call }) => call === expr));
    const depth = member.kind === 'field' ? 0 : 1;
    const runsAtStartup = member.kind === 'constructor' || member.kind === 'field' || startHooks.includes(member.name);
    const early = runsAtStartup ? obtains.find(({ place }) => [...enclosing(place)].length === depth) : undefined;
    const lost = lostState(
      calls.sort((a, b) => a.expr.end - b.expr.end),
      proxied?.implementation ?? null,
    );
    const bypasses = visits.flatMap(({ expr }): Use[] => {
      const what = proxied && bypassIn(expr, isProxy, proxied);
      return what ? [{ kind: 'bypass', what, location: locateIn(owner, expr) }] : [];
    });
    return [
      ...bypasses,
      ...(lost
        ? [{ kind: 'write-then-read' as const, write: lost.write, read: lost.read, location: locateIn(owner, lost.expr) }]
        : []),
      ...(early ? [{ kind: 'at-startup' as const, location: locateIn(owner, early.expr) }] : []),
    ];
  });
}
