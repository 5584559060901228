// The plan of a dry run: requests go to each mapped method of each controller, through the filters.
import { overloadsOf } from '../../java/members';
import { uniqueBy } from '../../model/collections';
import type { Location } from '../../model/location';
import { BUILT_IN_SCOPES, type Action, type Plan, type PlannedBean } from '../../model/plan';
import type { Caveat } from '../../model/report';
import { PER_CALL, perCallProxiesOf } from '../per-call';
import { allPointsOf, passesArguments, type Application } from './application';
import { codeOf, staticSteps } from './code/bean-code';
import { GIVES_ALL } from './code/calls';
import { locationOfSite, type Step } from './code/steps';
import { startsLazily, type Context, type Definition } from './definition';
import { entriesOf, isRunnerLambda, type Entry } from './hooks';
import type { Started } from './loading/contexts';
import { matchOf } from './matching';
import type { Point } from './points';
import { proxyAt, targetOf } from './proxies';
import { byMethodIn } from './registry';
import { frontedBy } from './proxy-factories';
import { isActive } from './registry';
import { inspectedType } from './requests';
import { reachesTarget } from './uses';

type Finder = (point: Point, wantsAll: boolean) => Definition[];

const methodKey = (name: string, count: number | null): string => `${name}/${count ?? ''}`;

class Planner {
  /** The contexts of a web application share an application bean by its name. */
  private readonly shared: Map<string, Definition>;

  constructor(private readonly application: Application) {
    const wide = application.definitions.filter(({ scope }) => scope === 'application');
    this.shared = new Map(uniqueBy(wide, ({ name }) => name).map((each) => [each.name, each]));
  }

  private idOf(matched: Definition): string {
    const { definition, route } = targetOf(matched);
    const same = definition.scope === 'application' ? this.shared.get(definition.name) : undefined;
    return (same ?? definition).id + (route === 'per-call' ? PER_CALL : '');
  }

  private actionsOf(steps: Step[], find: Finder): Action[] {
    return steps.flatMap((step): Action[] => {
      const common = { flow: step.site.flow, location: locationOfSite(step.site) };
      if (step.kind === 'obtain') {
        const { point, holder, stored, method } = step;
        const found = find(point, GIVES_ALL.test(method));
        return found.map((each) => ({
          ...common,
          kind: 'obtain',
          bean: this.idOf(each),
          into: holder.name,
          context: null,
          once: stored?.isOnce ?? false,
        }));
      }
      if (step.kind !== 'call') return [];
      const { on, name, count } = step;
      const [target] = on ? find(on.point, false).map(targetOf) : [];
      if (on && target && !reachesTarget(target.definition, proxyAt(on.point, target), step)) return [];
      return [{ ...common, kind: 'call', on: on?.holder.name ?? 'this', method: methodKey(name, count) }];
    });
  }

  bean(definition: Definition): PlannedBean {
    const { id, scope, lazy, proxyMode, context } = definition;
    const find: Finder = (point, wantsAll) => {
      const { likely, tied } = this.application.match(definition, point, point.isProvider ? wantsAll : undefined);
      return tied && point.isProvider ? [] : likely;
    };
    const code = codeOf(definition);
    const type = inspectedType(definition);
    const askers = scope === 'prototype' ? this.application.askersOf(definition) : [];
    const given = askers.length > 0 && askers.every(passesArguments) ? ['constructor', 'parameter'] : [];
    const injected = allPointsOf(definition).filter(
      ({ slot, isProvider }) => !isProvider && !['lookup', 'getBean', ...given].includes(slot.kind),
    );
    return {
      id,
      scope: scope ?? 'singleton',
      lazy: lazy !== false || startsLazily(context),
      proxy: proxyMode === 'no' ? 'none' : 'scoped',
      // Closing a web server runs no destroy hook of an application bean.
      destroyed: scope === 'application' ? 'never' : 'with-scope',
      needs: injected.flatMap((point) => {
        const value = code.valueOf(point);
        return find(point, false).map((each) => ({
          bean: this.idOf(each),
          into: value?.kind === 'held' ? value.holder.name : '',
          lazy: point.isLazy,
        }));
      }),
      setUp: this.actionsOf(
        code.setUp.filter(({ site }) => site.lambda !== 'later' || isRunnerLambda(definition)),
        find,
      ),
      actionsOf: (key) => {
        const [name = '', count] = key.split('/');
        const [method] = type ? overloadsOf(type, name, count ? Number(count) : null) : [];
        const lookup = code.lookupNamed(name);
        const made =
          method &&
          byMethodIn(this.application.definitions)
            .get(method.facts)
            ?.find(({ making }) => making.kind === 'method' && making.owner === definition);
        const asked = lookup ? find(lookup, false) : made ? [made] : null;
        const location = lookup?.location ?? definition.registration;
        if (asked)
          return asked.map((each) => ({
            kind: 'obtain',
            flow: 'always',
            location,
            bean: this.idOf(each),
            into: 'result',
            context: null,
            once: false,
          }));
        return method ? this.actionsOf(code.stepsOf(method), find) : [];
      },
    };
  }

  /** What the code that starts a context goes on to do with it. */
  afterStart({ context, starts: [{ routine }] }: Started): Action[] {
    const find: Finder = (point, wantsAll) => matchOf(point, { context, holder: null }, wantsAll).likely;
    return routine?.method ? this.actionsOf(staticSteps(routine.owner, routine.method), find) : [];
  }

  entry(definition: Definition, { method, kind }: Entry): Action[] {
    const location: Location = method.owner.locate(method.facts.span);
    const flow = kind === 'job' ? 'loop' : kind === 'filter' ? 'branch' : 'always';
    return [
      { kind: 'obtain', flow, location, bean: this.idOf(definition), into: 'bean', context: null, once: false },
      { kind: 'call', flow, location, on: 'bean', method: methodKey(method.facts.name, method.facts.parameters.length) },
    ];
  }
}

function caveatsOf(definitions: Definition[], contexts: Context[]): Caveat[] {
  const custom = definitions.filter(({ scope }) => !BUILT_IN_SCOPES.includes(scope ?? 'singleton'));
  const pooled = contexts
    .flatMap((context) => context.definitions)
    .map(targetOf)
    .filter(({ route }) => route === 'managed');
  return [
    ...custom.map(({ id, scope }) => ({
      beans: [id],
      message: `The custom scope ${scope ?? ''} is taken to have one instance for the whole run.`,
      location: null,
    })),
    ...pooled.map(({ definition, matched }) => ({
      beans: [definition.id],
      message: 'Its target source decides how many there are.',
      location: matched.registration,
    })),
  ];
}

export function planOf(application: Application, started: Started[], starts: number): Plan {
  const planner = new Planner(application);
  const { contexts } = application;
  const built = application.definitions.filter((each) => each.making.kind !== 'instance' && isActive(each) !== false);
  const entries = (...kinds: Entry['kind'][]): Action[][] =>
    built.flatMap((definition) =>
      entriesOf(definition).flatMap((entry) =>
        kinds.includes(entry.kind) && (entry.kind !== 'job' || definition.scope === 'singleton')
          ? [planner.entry(definition, entry)]
          : [],
      ),
    );
  const perCall = contexts
    .flatMap(({ definitions }) => definitions)
    .flatMap((each) => (frontedBy(each)?.route === 'per-call' ? targetOf(each).definition.id : []));
  const standIns = perCallProxiesOf(perCall);
  const filters = entries('filter').flat();
  const afterStart = uniqueBy([...started].reverse(), ({ starts: [{ routine }] }) => routine?.method).flatMap((each) =>
    planner.afterStart(each),
  );
  return {
    name: contexts[0]?.name ?? 'components',
    starts,
    beans: [...built.map((definition) => planner.bean(definition)), ...standIns],
    startup: [...entries('runner', 'job').flat(), ...afterStart],
    handlers: entries('handler').map((handler) => [...filters, ...handler]),
    caveats: caveatsOf(built, contexts),
  };
}
