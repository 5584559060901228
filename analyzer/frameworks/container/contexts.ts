// The contexts that a project creates, each with its definitions.
import { groupBy } from '../../model/collections';
import { ALWAYS, both, implies, type Condition } from '../../model/condition';
import type { Gap } from '../../model/finding';
import type { Environment } from '../../typescript/evaluate/environment';
import { valueOf } from '../../typescript/evaluate/expressions';
import {
  isNullish,
  itemsOf,
  locate,
  optionsOf,
  propertyOf,
  Slot,
  stringOf,
  truthOf,
  type Value,
} from '../../typescript/evaluate/values';
import type { Expr } from '../../typescript/facts';
import { environmentAt } from '../../typescript/places';
import { printExpr } from '../../typescript/print';
import type { SourceModule } from '../../typescript/source-module';
import { callsIn, methodOf, startSiteAt, type StartSite } from '../../typescript/start-sites';
import { definitionOf, registeredSingleton, type Definition } from './definitions';
import { calledFunction, isCallOf } from './library';

export interface Member {
  definition: Definition;
  when: Condition;
}

export interface Context {
  /** Equal for contexts of one configuration. */
  id: string;
  name: string;
  /** Null for the classes that no context is seen to list. */
  site: StartSite | null;
  /** Started through a cache, which gives one context for one configuration. */
  cached: boolean;
  members: Member[];
  parent: Context | null;
  /** It may have beans beyond its members. */
  open: boolean;
}

const slotOf = (expr: Expr, env: Environment): Slot => new Slot({ env, expr }, valueOf(expr, env));

function readMembers(list: Slot, context: Context, gaps: Gap[]): void {
  for (const { slot, when, many } of itemsOf(list)) {
    for (const option of optionsOf(slot.value).filter(({ value }) => truthOf(value) !== false)) {
      const definition = many ? null : definitionOf(option.value, slot.site);
      if (definition) context.members.push({ definition, when: both(when, option.when) });
      else
        gaps.push({
          message: `Some beans of this context (${printExpr(slot.site.expr)}) cannot be worked out from the source.`,
          location: locate(slot.site),
        });
      context.open ||= !definition;
    }
  }
  // A bean() definition replaces a listed class of the same name.
  const replaces = (later: Member, { definition, when }: Member): boolean =>
    later.definition.name === definition.name &&
    later.definition.options[0] !== undefined &&
    definition.options[0] === undefined &&
    implies(when, later.when);
  const named = groupBy(context.members, ({ definition }) => definition.name);
  context.members = context.members.filter(
    (member) => !named.get(member.definition.name)?.some((other) => replaces(other, member)),
  );
}

/** The context that a value is, if the call that made it is known. */
export function contextBehind(value: Value, contexts: Context[]): Context | undefined {
  return value.kind === 'library' ? contexts.find(({ site }) => site?.call === value.site?.expr) : undefined;
}

function addRegisteredSingletons(module: SourceModule, contexts: Context[]): void {
  for (const { call, place } of callsIn(module)) {
    const method = methodOf(call);
    const [name, object, options] = call.args;
    if (method?.name !== 'registerSingleton' || !name || !object) continue;
    const env = environmentAt(place, module.env);
    const context = contextBehind(valueOf(method.on, env), contexts);
    const [text, instance] = [stringOf(valueOf(name, env)), valueOf(object, env)];
    if (context && text !== null)
      context.members.push({
        definition: registeredSingleton(text, instance, options && slotOf(options, env), { env, expr: name }),
        when: ALWAYS,
      });
    if (!context || text === null || instance.kind === 'unknown')
      for (const each of context ? [context] : contexts) each.open = true;
  }
}

export function contextsIn(sources: SourceModule[], gaps: Gap[]): Context[] {
  const parents = new Map<Context, Value>();
  const contexts = sources.flatMap((module) =>
    callsIn(module).flatMap((found): Context[] => {
      const [argument] = found.call.args;
      const method = methodOf(found.call);
      const mayBeCached = method?.name === 'get' && module.file.has('createContextCache');
      if (!argument || (!mayBeCached && !calledFunction(found.call, module.env, ['createContext']))) return [];
      const env = environmentAt(found.place, module.env);
      if (mayBeCached && !isCallOf(valueOf(method.on, env), 'createContextCache')) return [];
      const config = slotOf(argument, env);
      const option = (name: string): Slot => propertyOf(config.value, name, config.site);
      const name = stringOf(option('name').value) ?? 'application';
      const context: Context = {
        id: '',
        name,
        site: startSiteAt(found, env),
        cached: mayBeCached,
        members: [],
        parent: null,
        open: false,
      };
      readMembers(option('beans'), context, gaps);
      parents.set(context, option('parent').value);
      return [context];
    }),
  );
  const configurationOf = ({ members }: Context): string =>
    members
      .map(({ definition }) => definition.id)
      .sort()
      .join();
  for (const [context, parent] of parents) {
    const first = contexts.find((other) => configurationOf(other) === configurationOf(context)) ?? context;
    context.id = `${first.site?.location.file ?? ''}#${first.name}~${contexts.indexOf(first)}`;
    const found = contextBehind(parent, contexts);
    context.parent = found && !lineOf(found).includes(context) ? found : null;
    context.open ||= !found && !isNullish(parent);
  }
  for (const module of sources) addRegisteredSingletons(module, contexts);
  return contexts;
}

/** A context and its ancestors. */
export function lineOf(context: Context): Context[] {
  return context.parent ? [context, ...lineOf(context.parent)] : [context];
}

/** The members of a context and of its ancestors, each with the context that has it. */
export function membersInReach(context: Context): { member: Member; owner: Context }[] {
  return lineOf(context).flatMap((owner) => owner.members.map((member) => ({ member, owner })));
}
