// What would change if one bean declared another scope.
import type { Bean } from './bean';
import type { Finding } from './finding';
import type { Report } from './report';
import { STANDARD_SCOPES } from './standard-scopes';
import type { FrameworkInfo, Scope } from './scope';

export interface WhatIf {
  bean: string;
  scope: Scope;
  /** The beans whose effective scope would change, the tried one first. */
  changed: { bean: string; from: Scope; to: Scope }[];
  gained: Finding[];
  lost: Finding[];
  /** Predicted instances of the tried bean, and of each other bean whose count would change. */
  counts: Record<string, { before: number; after: number }>;
}

/** The other scopes that a bean could declare. A row of the table such as Nest's "durable" only refines a scope, and is none. */
export function scopesToTry(framework: FrameworkInfo | undefined, bean: Bean): Scope[] {
  if (!framework || bean.external || bean.observedOnly || bean.madeBy === 'value') return [];
  return STANDARD_SCOPES.filter((scope) => scope !== bean.declaredScope && Object.hasOwn(framework.scopes, scope));
}

/** A finding's words name scopes, so it is told by its rule, its ends and its place. */
function identityOf({ rule, severity, bean, path, location }: Finding): string {
  return JSON.stringify([rule, severity, bean, path.at(-1), location.file, location.line, location.column]);
}

function onlyIn(findings: Finding[], others: Finding[]): Finding[] {
  const known = new Set(others.map(identityOf));
  return findings.filter((finding) => !known.has(identityOf(finding)));
}

/** Both reports are of the same source, with predictions for the same load. In `after`, `bean` declares `scope`. */
export function whatIfOf(before: Report, after: Report, bean: string, scope: Scope): WhatIf {
  const scopes = new Map(before.beans.map(({ id, effectiveScope }) => [id, effectiveScope]));
  const beans = after.beans.toSorted((a, b) => Number(b.id === bean) - Number(a.id === bean));
  const changed = beans.flatMap(({ id, effectiveScope: to }) => {
    const from = scopes.get(id) ?? to;
    return from === to ? [] : { bean: id, from, to };
  });
  const counts = beans.flatMap(({ id }): [string, WhatIf['counts'][string]][] => {
    const [was, now] = [before, after].map(({ prediction }) => prediction?.instances[id]?.created);
    if (was === undefined && now === undefined) return [];
    return id === bean || (was ?? 0) !== (now ?? 0) ? [[id, { before: was ?? 0, after: now ?? 0 }]] : [];
  });
  return {
    bean,
    scope,
    changed,
    gained: onlyIn(after.findings, before.findings),
    lost: onlyIn(before.findings, after.findings),
    counts: Object.fromEntries(counts),
  };
}
