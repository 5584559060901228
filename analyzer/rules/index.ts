import type { Finding } from '../model/finding';
import type { Wiring } from '../model/wiring';
import { captiveDependency } from './captive-dependency';
import { circularDependency } from './circular-dependency';
import { duplicateContext } from './duplicate-context';
import { duplicateSingleton } from './duplicate-singleton';
import { lostLifecycle } from './lost-lifecycle';
import { missingDependency } from './missing-dependency';
import { prototypeNotDestroyed } from './prototype-not-destroyed';
import { Subject, type Rule } from './rule';
import { scopeBubbling } from './scope-bubbling';
import { scopeNotActive } from './scope-not-active';
import { scopedGet } from './scoped-get';
import { staticSingletonBypassed } from './static-singleton-bypassed';
import { unmanagedInstance } from './unmanaged-instance';

export const RULES: Rule[] = [
  captiveDependency,
  circularDependency,
  duplicateContext,
  duplicateSingleton,
  lostLifecycle,
  missingDependency,
  prototypeNotDestroyed,
  scopeBubbling,
  scopeNotActive,
  scopedGet,
  staticSingletonBypassed,
  unmanagedInstance,
];

export function findingsIn(wiring: Wiring): Finding[] {
  const subject = new Subject(wiring);
  return RULES.flatMap(({ name, check }) => check(subject).map((verdict) => subject.finding(name, verdict)));
}
