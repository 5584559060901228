// Code that runs with no request on its thread, and yet gets to a request or session bean.
import { overloadsOf, type Method } from '../../java/members';
import { groupBy } from '../../model/collections';
import type { ScopelessUse } from '../../model/wiring';
import { textsOf, type Application } from './application';
import { codeOf } from './code/bean-code';
import { locationOfSite, type Step } from './code/steps';
import { startsLazily, type Definition } from './definition';
import { entriesOf, isRunnerLambda } from './hooks';
import { isScopedProxy, proxyAt, targetOf } from './proxies';
import { isActive } from './registry';
import { inspectedType, pointsOf } from './requests';
import { reachesTarget } from './uses';

const needsRequest = ({ scope }: Definition): boolean => scope === 'request' || scope === 'session';
/** Code that supplies request attributes itself, hands them to other threads, or puts its own scope under the name. */
const OPENS_SCOPES =
  /setRequestAttributes\s*\(|[tT]hreadContextInheritable|(?:(?:register|add)Scope\s*\(\s*|\bkey=)(?:"(?:request|session)"|[\w.]*SCOPE_(?:REQUEST|SESSION))/;

class Reach {
  private readonly seen = new Set<Method>();

  constructor(private readonly application: Application) {}

  /** Building a bean builds what is injected into it directly. */
  private whenBuilt(definition: Definition, visited = new Set<Definition>()): Definition[] | null {
    if (needsRequest(definition)) return [definition];
    if (definition.scope !== 'prototype' || visited.has(definition)) return null;
    visited.add(definition);
    for (const point of pointsOf(definition).filter(({ isLazy, isProvider }) => !isLazy && !isProvider)) {
      const [only, other] = this.application.match(definition, point).possible;
      const path = only && !other && !isScopedProxy(targetOf(only)) ? this.whenBuilt(only, visited) : null;
      if (path) return [definition, ...path];
    }
    return null;
  }

  private inMethod(bean: Definition, name: string, count: number | null, isOwn: boolean): Definition[] | null {
    const type = inspectedType(bean);
    const [method, overload] = type ? overloadsOf(type, name, count) : [];
    // An @Async method answers for itself.
    const isApart = !isOwn && entriesOf(bean).some((entry) => entry.kind === 'async' && entry.method === method);
    if (!method || overload || isApart || this.seen.has(method) || this.seen.size > 2000) return null;
    this.seen.add(method);
    const steps = codeOf(bean)
      .stepsOf(method)
      .filter(({ site }) => site.arms.size === 0 && site.flow !== 'branch' && site.lambda === null);
    return this.first(bean, steps)?.path ?? null;
  }

  private from(bean: Definition, step: Step): Definition[] | null {
    if (step.kind === 'obtain') {
      const [only, other] = this.application.matchFor(step, bean).possible;
      return only && !other && !isScopedProxy(targetOf(only)) && /^get(?:Object|Bean)?$|^(?!getIf|if)/.test(step.method)
        ? this.whenBuilt(only)
        : null;
    }
    if (step.kind !== 'call') return null;
    if (!step.on) return this.inMethod(bean, step.name, step.count, true);
    const [only, other] = this.application.match(bean, step.on.point).possible;
    if (!only || other) return null;
    const target = targetOf(only);
    const { definition } = target;
    const proxy = proxyAt(step.on.point, target);
    if (!reachesTarget(definition, proxy, step)) return null;
    const built = proxy && proxy.reason !== 'advice' ? this.whenBuilt(definition) : null;
    const beyond = built || needsRequest(definition) ? null : this.inMethod(definition, step.name, step.count, false);
    return built ?? (beyond && [definition, ...beyond]);
  }

  /** The path leaves out the bean itself. */
  first(bean: Definition, steps: Step[]): { step: Step; path: Definition[] } | null {
    for (const step of steps) {
      const path = step.site.isShielded ? null : this.from(bean, step);
      if (path) return { step, path };
    }
    return null;
  }
}

function routinesWithoutRequest(bean: Definition): { where: string; steps: Step[] }[] {
  const atOnce = (steps: Step[]): Step[] => steps.filter(({ site }) => site.lambda === null);
  const isBuiltAtStartup = bean.scope === 'singleton' && !bean.lazy && !startsLazily(bean.context);
  const handsOff = textsOf(bean).some((text) => /(?:supply|run)Async|new Thread\b|startVirtualThread/.test(text));
  return [
    ...(isBuiltAtStartup ? [{ where: 'while it is built at startup', steps: atOnce(codeOf(bean).setUp) }] : []),
    ...(isRunnerLambda(bean)
      ? [{ where: 'at startup', steps: codeOf(bean).setUp.filter(({ site }) => site.lambda === 'later') }]
      : []),
    ...entriesOf(bean).flatMap(({ kind, title, method }) =>
      kind === 'handler' || kind === 'filter' || needsRequest(bean)
        ? []
        : { where: `in its ${title}`, steps: atOnce(codeOf(bean).stepsOf(method)) },
    ),
    ...(handsOff ? codeOf(bean).routines() : []).map((steps) => ({
      where: 'on another thread',
      steps: steps.filter(({ site }) => site.lambda === 'other-thread'),
    })),
  ];
}

/** The beans that hold, or hold a holder of, a request or session bean. No other's code needs to be read. */
function beansNearRequests(application: Application, injections: { from: string; to: string | null }[]): Definition[] {
  const near = new Set(application.definitions.filter(needsRequest).map(({ id }) => id));
  const byTarget = groupBy(near.size > 0 ? injections : [], ({ to }) => to);
  for (const id of near) for (const { from } of byTarget.get(id) ?? []) near.add(from);
  return application.definitions.filter((definition) => near.has(definition.id) && isActive(definition) !== false);
}

export function scopelessUsesIn(application: Application, injections: { from: string; to: string | null }[]): ScopelessUse[] {
  const beans = beansNearRequests(application, injections);
  const { codebase, xmlFiles } = application.catalog;
  const sources = [...codebase.sources, ...[...xmlFiles.values()].map(({ source }) => source)];
  if (beans.length === 0 || sources.some(({ text }) => OPENS_SCOPES.test(text))) return [];
  return beans.flatMap((bean) =>
    routinesWithoutRequest(bean).flatMap(({ where, steps }) => {
      const found = new Reach(application).first(bean, steps);
      return found ? { where, path: [bean, ...found.path].map(({ id }) => id), location: locationOfSite(found.step.site) } : [];
    }),
  );
}
