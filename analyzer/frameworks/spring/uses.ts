// What a holder does with a proxy that is worth a finding.
import { fieldsOf, isStatic, overloadsOf } from '../../java/members';
import { fits } from '../../java/types';
import { uniqueBy } from '../../model/collections';
import { formatLocation } from '../../model/location';
import type { Use } from '../../model/wiring';
import { codeOf } from './code/bean-code';
import { fieldsUsedByCall, fieldsUsedIn } from './code/state';
import { areExclusive, locationOfSite, type Step } from './code/steps';
import type { Definition } from './definition';
import type { Point } from './points';
import type { Proxy } from './proxies';
import { inspectedType } from './requests';

/** Whether a call gets past a proxy. A subclass cannot override what is final, and any proxy answers `equals` and `hashCode` itself. */
export function reachesTarget(target: Definition, proxy: Proxy | null, name: string, count: number | null): boolean {
  if (!proxy) return true;
  const type = proxy.isSubclass ? inspectedType(target) : null;
  return name !== 'equals' && name !== 'hashCode' && !(type && overloadsOf(type, name, count).some(({ facts }) => facts.modifiers.includes('final')));
}

function bypassIn(step: Step, target: Definition, proxy: Proxy): string | null {
  const type = inspectedType(target);
  if (step.kind === 'class-comparison') return 'compares the class';
  if (!type) return null;
  if (step.kind === 'cast' || step.kind === 'instanceof') {
    const isClass = step.type.declaration !== null && step.type.declaration.facts.kind !== 'interface' && fits(step.type, type) !== 'no';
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
  const calls = steps.flatMap((step) => (step.kind === 'call' && type && steps.length > 1 ? { ...step, ...fieldsUsedByCall(type, step.name, step.count) } : []));
  for (const [index, later] of calls.entries()) {
    // A method that changes what it reads, called twice, is a counter: a fresh instance per call may be just what is wanted.
    const earlier = calls
      .slice(0, index)
      .find(({ name, writes, site }) => name !== later.name && !areExclusive(site, later.site) && [...writes].some((field) => later.reads.has(field)));
    if (earlier) return [{ kind: 'write-then-read', write: earlier.name, read: later.name, location: locationOfSite(later.site) }];
  }
  return [];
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

/** A bean wrapped for advice is common, so its holders' code is read only if something could get past the wrapper. */
export function canBeBypassed(target: Definition, holderText: string): boolean {
  const type = inspectedType(target);
  if (!type) return false;
  const open = fieldsOf(type).filter((field) => !field.facts.modifiers.includes('private') && !isStatic(field)).map(({ facts }) => facts.name);
  const finals = type.declaration?.facts.methods.filter(({ modifiers }) => modifiers.includes('final')).map(({ name }) => name) ?? [];
  return [...open, ...finals].some((name) => holderText.includes(`.${name}`)) || holderText.includes(`${type.name}.class`) || holderText.includes(`(${type.name})`);
}
