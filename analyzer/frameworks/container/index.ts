import { uniqueBy } from '../../model/collections';
import { ALWAYS } from '../../model/condition';
import type { Gap } from '../../model/finding';
import { isTried } from '../../model/trial';
import type { RepeatedContext, Wiring } from '../../model/wiring';
import type { Site } from '../../typescript/evaluate/values';
import { Linker } from '../../typescript/linker';
import type { SourceModule } from '../../typescript/source-module';
import { shareProcess } from '../../typescript/start-sites';
import type { Framework } from '../framework';
import { constructionsIn } from './constructions';
import { contextsIn, membersInReach, type Context, type Member } from './contexts';
import { componentOf, definitionOf } from './definitions';
import { planOf } from './plan';
import { CONTAINER } from './scopes';
import { beanOf, gapsOf, injectionsOf, perCallTargets } from './wiring';

const PACKAGE = 'beanscope/container';
/** These may come through a barrel of the project's own, or be called on a context that was handed in. */
const CONTAINER_WORDS = /\b(?:createContext|getBean|registerSingleton|Component)\(/;

const ADVICE = {
  cycle: 'Move what they share into a third bean, or make one injection lazy',
  captive: "Inject a provider of it, use a lookup method or the context's getBean, or give it a proxyMode",
  duplicate: 'List it once, and let it answer to the other token with provides',
};

function repeatedContexts(first: Context, contexts: Context[]): RepeatedContext[] {
  return contexts.flatMap(({ id, site, cached }) => {
    const isRepeat = first.site && site && id === first.id && !(cached && first.cached) && shareProcess(first.site, site);
    return isRepeat && first.site ? { containerIds: [id], first: first.site.location, second: site.location } : [];
  });
}

/** The components that no context is seen to list, beside all that some context does, which they may inject. */
function unlisted(sources: SourceModule[], contexts: Context[]): Context[] {
  const listed = contexts.flatMap(({ members }) => members);
  const known = new Set(listed.map(({ definition }) => definition.implementation));
  const when = contexts.length > 0 ? [{ subject: 'a context lists it', holds: true }] : ALWAYS;
  const members = sources.flatMap((module) =>
    module.classes().flatMap(([name, facts]): Member[] => {
      const value = module.binding(name);
      const site: Site = { env: module.env, expr: { kind: 'class', facts, ...facts.nameSpan } };
      const definition = value?.kind === 'class' && !known.has(value) && componentOf(value) ? definitionOf(value, site) : null;
      return definition ? [{ definition, when }] : [];
    }),
  );
  const all = uniqueBy([...members, ...listed], ({ definition }) => definition.id);
  return members.length > 0
    ? [{ id: 'unlisted', name: 'components', site: null, cached: false, members: all, parent: null, open: true }]
    : [];
}

function wire(context: Context, contexts: Context[], sources: SourceModule[]): Wiring {
  const all = membersInReach(context);
  const perCall = perCallTargets(context);
  const shown = uniqueBy(
    all.filter(({ member }) => member.definition.madeBy !== 'proxy-factory'),
    ({ member }) => member.definition.id,
  );
  // A parent runs as part of its child, and a cache hands out the context that it already has.
  const isRunElsewhere = contexts.some(
    (other, index) =>
      other.parent === context ||
      (context.cached && other.cached && other.id === context.id && index < contexts.indexOf(context)),
  );
  return {
    name: context.name,
    framework: CONTAINER,
    complete: context.site !== null,
    beans: shown.map(({ member, owner }) => beanOf(member, owner, perCall.has(member))),
    injections: shown.flatMap(({ member, owner }) => injectionsOf(member, owner)),
    outsideLookups: [],
    constructions: constructionsIn(shown.map(({ member }) => member)),
    repeatedContexts: repeatedContexts(context, contexts),
    advice: ADVICE,
    gaps: all.flatMap(({ member }) => gapsOf(member)),
    plan: () => ({ ...planOf(context, contexts, sources), starts: isRunElsewhere ? 0 : 1 }),
  };
}

export const container: Framework = {
  info: CONTAINER,
  wire(project, trial) {
    const linker = new Linker(project, () => undefined);
    const isUsed = linker.modulesWhere((text) => text.includes(PACKAGE)).length > 0;
    const sources = isUsed ? linker.modulesWhere((text) => text.includes(PACKAGE) || CONTAINER_WORDS.test(text)) : [];
    const gaps: Gap[] = [];
    const listed = contextsIn(sources, gaps);
    const contexts = [...listed, ...unlisted(sources, listed)];
    for (const { definition } of contexts.flatMap(({ members }) => members))
      if (isTried(definition.id, trial)) definition.scope = trial.scope;
    return {
      wirings: contexts.map((context) => wire(context, contexts, sources)),
      gaps: [...gaps, ...linker.gaps()],
      unsoundFiles: linker.filesWithErrors(),
    };
  },
};
