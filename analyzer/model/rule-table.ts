import type { Severity } from './finding';

export interface RuleInfo {
  /** What it usually reports. Some rules weigh each case, as their pages say. */
  severity: Severity;
  description: string;
}

/** Every rule. Each has a page, docs/rules/<name>.md, and a key in schema/config.schema.json. */
export const RULE_TABLE = {
  'ambiguous-dependency': { severity: 'error', description: 'Several beans match an injection, and nothing picks one.' },
  'cannot-subclass': {
    severity: 'error',
    description: 'A final class or a record needs a generated subclass, so the start fails.',
  },
  'captive-dependency': { severity: 'warning', description: 'A bean keeps one instance of a shorter-lived bean.' },
  'circular-dependency': { severity: 'error', description: 'Beans need each other in a cycle that the framework cannot build.' },
  'duplicate-context': { severity: 'warning', description: 'One configuration is loaded into several contexts outside tests.' },
  'duplicate-singleton': { severity: 'warning', description: 'One singleton class is built more than once in one application.' },
  'lazy-defeated': {
    severity: 'warning',
    description: 'A lazy bean is built at startup, because an eager bean injects it directly.',
  },
  'lookup-ignored': { severity: 'warning', description: 'The container cannot override a lookup method, so its own body runs.' },
  'lost-lifecycle': { severity: 'error', description: 'A job, hook or handler never runs, because of the scope of its bean.' },
  'missing-dependency': {
    severity: 'error',
    description: 'No bean matches an injection, and no gap or library could supply one.',
  },
  'prototype-not-destroyed': { severity: 'warning', description: 'A bean has a destroy hook that its container never calls.' },
  'proxy-bypass': {
    severity: 'warning',
    description: 'A field access, final method, cast or class comparison reaches a proxy and not its target.',
  },
  'proxy-state-lost': {
    severity: 'warning',
    description: "A method writes and then reads through a prototype's proxy, so two instances answer.",
  },
  'scope-bubbling': {
    severity: 'info',
    description: 'A bean declared singleton is rebuilt for each request because of a dependency.',
  },
  'scope-not-active': { severity: 'error', description: 'A request or session bean is needed where no such scope is open.' },
  'scoped-get': { severity: 'error', description: 'get() is called for a bean that only resolve() can return.' },
  'static-singleton-bypassed': {
    severity: 'warning',
    description: 'The container builds a class that guards a static instance of itself.',
  },
  'unmanaged-instance': {
    severity: 'warning',
    description: 'A bean is built around the container, so nothing is injected into that instance.',
  },
} as const satisfies Record<string, RuleInfo>;

export type RuleName = keyof typeof RULE_TABLE;

export const RULE_NAMES = Object.keys(RULE_TABLE) as RuleName[];

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULE_TABLE, name);
}
