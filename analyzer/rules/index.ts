import type { Finding } from '../model/finding';
import type { Wiring } from '../model/wiring';
import { ambiguousDependency } from './ambiguous-dependency';
import { cannotSubclass } from './cannot-subclass';
import { captiveDependency } from './captive-dependency';
import { circularDependency } from './circular-dependency';
import { duplicateContext } from './duplicate-context';
import { duplicateSingleton } from './duplicate-singleton';
import { lazyDefeated } from './lazy-defeated';
import { lookupIgnored } from './lookup-ignored';
import { lostLifecycle } from './lost-lifecycle';
import { missingDependency } from './missing-dependency';
import { prototypeNotDestroyed } from './prototype-not-destroyed';
import { proxyBypass } from './proxy-bypass';
import { proxyStateLost } from './proxy-state-lost';
import { Subject, type Rule } from './rule';
import { scopeBubbling } from './scope-bubbling';
import { scopeNotActive } from './scope-not-active';
import { scopedGet } from './scoped-get';
import { staticSingletonBypassed } from './static-singleton-bypassed';
import { unmanagedInstance } from './unmanaged-instance';

export const RULES: Rule[] = [
  ambiguousDependency,
  cannotSubclass,
  captiveDependency,
  circularDependency,
  duplicateContext,
  duplicateSingleton,
  lazyDefeated,
  lookupIgnored,
  lostLifecycle,
  missingDependency,
  prototypeNotDestroyed,
  proxyBypass,
  proxyStateLost,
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
