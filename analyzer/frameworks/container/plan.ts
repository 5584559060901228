// A dry run takes as its entry points the places where code outside the beans calls getBean.
import { groupBy } from '../../model/collections';
import { BUILT_IN_SCOPES, type Action, type Plan, type PlannedBean } from '../../model/plan';
import {
  actionsIn,
  constructionActions,
  isIteration,
  methodActions,
  type ObtainingAt,
  type Visit,
} from '../../typescript/actions';
import { valueOf } from '../../typescript/evaluate/expressions';
import type { Expr, FunctionFacts } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import type { SourceModule } from '../../typescript/source-module';
import { methodOf } from '../../typescript/start-sites';
import { enclosing, walkStatements, type Place } from '../../typescript/walk';
import { PER_CALL, perCallProxiesOf } from '../per-call';
import { contextBehind, lineOf, membersInReach, type Context, type Member } from './contexts';
import { hooksOf } from './hooks';
import { isGetBean, requestAt } from './requests';
import { honouredRequests, matchFor, perCallTargets, targetsOf, type Target } from './wiring';

const idsOf = (targets: Target[]): string[] =>
  targets.map(({ member, proxy }) => member.definition.id + (proxy === 'per-call' ? PER_CALL : ''));

function plannedBean(member: Member, context: Context): PlannedBean {
  const { definition } = member;
  const { id, scope, lazy, proxyMode, implementation } = definition;
  const requests = honouredRequests(definition).map((request) => ({
    request,
    beans: idsOf(targetsOf(matchFor(request, context, member), context)),
  }));
  const obtainingAt: ObtainingAt = (expr) => {
    const found = requests.find(({ request }) => request.calls.some(({ call }) => call === expr));
    return found && { beans: found.beans, context: null };
  };
  const actionsOf = (method: string): Action[] => (implementation ? methodActions(implementation, method, obtainingAt) : []);
  const injected = requests.filter(({ request }) => request.kind === 'inject' || request.kind === 'injectAll');
  const started = hooksOf(definition)
    .filter(({ kind }) => kind === 'start-hook')
    .flatMap(({ method }) => actionsOf(method));
  return {
    id,
    lazy,
    actionsOf,
    scope: scope ?? 'singleton',
    proxy: proxyMode === 'no' ? 'none' : 'scoped',
    destroyed: 'with-scope',
    needs: injected.flatMap(({ request, beans }) =>
      beans.map((bean) => ({ bean, into: `this.${request.member ?? bean}`, lazy: request.lazy })),
    ),
    setUp: [...(implementation ? constructionActions(implementation, obtainingAt) : []), ...started],
  };
}

/** The code of a file by the function that it is in, with null for the top of the file. A callback of `map` and its kind belongs to the code around it. */
function routinesIn({ facts }: SourceModule): Map<FunctionFacts | null, Visit[]> {
  const visits: Visit[] = [];
  walkStatements(facts.statements, (expr, place) => visits.push({ expr, place }));
  const inline = new Set(
    visits.flatMap(({ expr }) =>
      isIteration(expr) ? expr.args.flatMap((arg) => (arg.kind === 'function' ? arg.facts : [])) : [],
    ),
  );
  const routineAt = (place: Place | null): FunctionFacts | null =>
    [...enclosing(place)].flatMap((within) => (within.kind === 'function' && !inline.has(within.facts) ? within.facts : []))[0] ??
    null;
  return groupBy(
    visits.filter(({ place }) => ![...enclosing(place)].some(({ kind }) => kind === 'class')),
    ({ place }) => routineAt(place),
  );
}

/** Code that runs beside the creation of the context is the startup. Any other function that calls getBean is taken to handle requests. */
function entriesIn(module: SourceModule, context: Context, contexts: Context[]): { isStartup: boolean; actions: Action[] }[] {
  return [...routinesIn(module)].flatMap(([routine, visits]) => {
    const places = new Map<Expr, Place | null>(visits.map(({ expr, place }) => [expr, place]));
    const obtainingAt: ObtainingAt = (call) => {
      const receiver = isGetBean(call) ? methodOf(call)?.on : undefined;
      if (!receiver) return undefined;
      const env = environmentAt(places.get(call) ?? null, module.env);
      const request = requestAt('getBean', call, env, null);
      // A context that is handed in may be any that has the bean; the first stands for them.
      const asked =
        request &&
        (contextBehind(valueOf(receiver, env), contexts) ??
          contexts.find((each) => matchFor(request, each, null).kind === 'found'));
      return request && asked && lineOf(context).includes(asked)
        ? { beans: idsOf(targetsOf(matchFor(request, asked, null), asked)), context: null }
        : undefined;
    };
    const actions = actionsIn(visits, module.file, obtainingAt, { declarations: routine ? [] : module.facts.statements });
    const isStartup = routine === null || contexts.some(({ site }) => site && places.has(site.call));
    return actions.some(({ kind }) => kind === 'obtain') ? { isStartup, actions } : [];
  });
}

export function planOf(context: Context, contexts: Context[], sources: SourceModule[]): Plan {
  const members = membersInReach(context);
  const built = members
    .filter(({ member: { definition } }) => definition.madeBy === 'class' || definition.madeBy === 'factory')
    .map(({ member, owner }) => plannedBean(member, owner));
  const standIns = perCallProxiesOf([...perCallTargets(context)].map(({ definition }) => definition.id));
  const entries = sources.filter(({ file }) => file.has('getBean')).flatMap((module) => entriesIn(module, context, contexts));
  const custom = built.filter(({ scope }) => !BUILT_IN_SCOPES.includes(scope));
  const siblings = contexts.filter((other) => other.site !== null && !lineOf(context).includes(other));
  const isShared = ({ member, owner }: (typeof members)[number]): boolean =>
    siblings.some((other) => member.definition.scope === 'application' || lineOf(other).includes(owner));
  const shared = members.filter(isShared).map(({ member }) => member.definition.id);
  return {
    name: context.name,
    starts: 1,
    beans: [...built, ...standIns],
    startup: entries.filter(({ isStartup }) => isStartup).flatMap(({ actions }) => actions),
    handlers: entries.filter(({ isStartup }) => !isStartup).map(({ actions }) => actions),
    caveats: [
      ...custom.map(({ id, scope }) => ({
        beans: [id],
        message: `The custom scope ${scope} is taken to have one instance for the whole run.`,
        location: null,
      })),
      ...(shared.length > 0
        ? [
            {
              beans: shared,
              message: 'Several contexts may share this bean, and it is counted for each of them.',
              location: context.site?.location ?? null,
            },
          ]
        : []),
    ],
  };
}
