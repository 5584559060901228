// What a holder does with a proxy that is worth a finding.
import { fieldsOf, isStatic, overloadsOf } from '../../java/members';
import { fits } from '../../java/types';
import { uniqueBy } from '../../model/collections';
import { formatLocation } from '../../model/location';
import type { Use } from '../../model/wiring';
import { writeThenRead } from '../per-call';
import { codeOf } from './code/bean-code';
import { fieldsUsedByCall, fieldsUsedIn } from './code/state';
import { areExclusive, locationOfSite, type Step } from './code/steps';
import type { Definition } from './definition';
import type { Point } from './points';
import type { Proxy } from './proxies';
import { inspectedType } from './requests';

/** Whether a call gets past a proxy. A subclass cannot override what is final, and any proxy answers `equals` and `hashCode` itself. */
export function reachesTarget(target: Definition, proxy: Proxy | null, { on, name, count }: Step & { kind: 'call' }): boolean {
  if (!proxy) return true;
  if (!proxy.isSubclass && on?.castTo?.declaration?.facts.kind === 'class') return false;
  const type = proxy.isSubclass ? inspectedType(target) : null;
  return (
    name !== 'equals' &&
    name !== 'hashCode' &&
    !(type && overloadsOf(type, name, count).some(({ facts }) => facts.modifiers.includes('final')))
  );
}

function bypassIn(step: Step, target: Definition, proxy: Proxy): string | null {
  const type = inspectedType(target);
  if (step.kind === 'class-comparison') return 'compares the class';
  if (!type) return null;
  if (step.kind === 'cast' || step.kind === 'instanceof') {
    const isClass =
      step.type.declaration !== null && step.type.declaration.facts.kind !== 'interface' && fits(step.type, type) !== 'no';
    return isClass && !proxy.isSubclass ? `${step.kind === 'cast' ? 'casts to' : 'tests for'} the class` : null;
  }
  if (step.kind === 'field') {
    const field = fieldsOf(type).find(({ facts }) => facts.name === step.name);
    // The compiler puts a constant's value in place of the access.
    const isConstant = field?.facts.modifiers.includes('final') && field.facts.value?.kind === 'literal';
    return field && !isStatic(field) && !isConstant ? `uses the field ${step.name}` : null;
  }
  const [method] = step.kind === 'call' && proxy.isSubclass ? overloadsOf(type, step.name, step.count) : [];
  if (!method?.facts.modifiers.includes('final') || isStatic(method)) return null;
  const { reads, writes } = fieldsUsedIn(type, method);
  return reads.size + writes.size > 0 ? `calls the final method ${method.facts.name}()` : null;
}

function lostState(steps: Step[], target: Definition): Use[] {
  const type = inspectedType(target);
  const calls = steps.flatMap((step) =>
    step.kind === 'call' && type && steps.length > 1 ? { ...step, ...fieldsUsedByCall(type, step.name, step.count) } : [],
  );
  const { earlier, later } = writeThenRead(calls, (first, second) => !areExclusive(first.site, second.site)) ?? {};
  return earlier && later
    ? [{ kind: 'write-then-read', write: earlier.name, read: later.name, location: locationOfSite(later.site) }]
    : [];
}

export function usesOf(holder: Definition, point: Point, target: Definition, proxy: Proxy): Use[] {
  const isOwn = holder === target && proxy.reason === 'advice';
  const uses = (isOwn ? [] : codeOf(holder).routines()).flatMap((routine) => {
    const steps = routine.filter((step) => 'on' in step && step.on?.point === point);
    const bypasses = steps.flatMap((step): Use[] => {
      const what = bypassIn(step, target, proxy);
      return what ? [{ kind: 'bypass', what, location: locationOfSite(step.site) }] : [];
    });
    return proxy.reason === 'advice' || target.scope !== 'prototype' ? bypasses : [...bypasses, ...lostState(steps, target)];
  });
  return uniqueBy(uses, ({ kind, location }) => kind + formatLocation(location));
}

/** Advice is common, so a holder's code is parsed only if its text shows more than calls on the variable, or the bean has a final method. */
export function mayBypassAdvice(target: Definition, { hint }: Point, holderTexts: string[]): boolean {
  const variable = hint ?? '';
  const finals = inspectedType(target)?.declaration?.facts.methods.filter(({ modifiers }) => modifiers.includes('final')) ?? [];
  const isSuspect = (text: string): boolean => {
    for (let at = text.indexOf(variable); at >= 0; at = text.indexOf(variable, at + variable.length)) {
      const [, member, isCall] =
        /^\.([\p{ID_Continue}$]+)(\s*\()?|/u.exec(text.slice(at + variable.length, at + variable.length + 80)) ?? [];
      const isOdd =
        member === undefined
          ? /\p{ID_Continue}\) ?$/u.test(text.slice(at - 3, at))
          : !isCall || member === 'getClass' || finals.some(({ name }) => name === member);
      if (isOdd && !/[\p{ID_Continue}$]/u.test(text.charAt(at - 1))) return true;
    }
    return false;
  };
  return variable === '' || holderTexts.some(isSuspect);
}
