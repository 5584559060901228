import { Codebase, javaSourcesIn } from '../../java/codebase';
import { loadJavaParser } from '../../java/extract/parser';
import { groupBy, uniqueBy } from '../../model/collections';
import type { Gap } from '../../model/finding';
import { isTried } from '../../model/trial';
import type { Wiring } from '../../model/wiring';
import type { Project } from '../../project/project';
import type { Framework } from '../framework';
import { Application, asksInCode } from './application';
import { beanOf } from './beans';
import { languageGapsIn, markBlindSpots } from './blind-spots';
import { codeOf } from './code/bean-code';
import { constructionsIn } from './constructions';
import { lineOf, type Context, type Definition } from './definition';
import { Injections } from './injections';
import { Catalog } from './loading/catalog';
import { startedContexts, unstartedContexts, type Started } from './loading/contexts';
import { planOf } from './plan';
import { repeatsOf } from './repeats';
import { scopelessUsesIn } from './scopeless';
import { SPRING } from './scopes';

const ADVICE = {
  cycle: 'Move what they share into a third bean, or put @Lazy on one injection',
  captive: 'Inject an ObjectProvider of it, use a @Lookup method, or give it a scoped proxy',
  duplicate: 'Declare it once: take out either the @Component or the other definition',
  duplicateAcross: 'Let only one of these contexts scan or declare it; a child context gets the beans of its parent',
};

function usesSpring(project: Project): boolean {
  const paths = project.files();
  if (!paths.some((path) => path.endsWith('.java'))) return false;
  return paths.some((path) => /\.(?:java|xml|kt)$/.test(path) && /\bspringframework\b/.test(project.file(path)?.text ?? ''));
}

function gapsOf(definition: Definition): Gap[] {
  const { name, scope, registration } = definition;
  const obscure = asksInCode(definition) ? codeOf(definition).obscure : [];
  return [
    ...(scope === null
      ? [{ message: `The scope of ${name} is decided at run time; it is shown as a singleton.`, location: registration }]
      : []),
    ...obscure.map(({ owner, call }) => ({
      message: `Which bean ${name} asks for here is decided at run time.`,
      location: owner.locate(call),
    })),
  ];
}

function wiringOf(application: Application, own: Started[], all: Started[]): Wiring {
  const { contexts, definitions } = application;
  const injections = new Injections(application);
  const repeatedContexts = own.flatMap((each) => repeatsOf(each, all));
  const again = repeatedContexts.filter(({ second }) => own[0]?.starts.some(({ location }) => location === second));
  return {
    name: contexts[0]?.name ?? 'components',
    framework: SPRING,
    complete: own.length > 0,
    beans: [
      ...uniqueBy([...definitions, ...injections.borrowed], ({ id }) => id).map((each) => beanOf(each, application)),
      ...injections.libraryBeans.values(),
    ],
    injections: injections.all,
    outsideLookups: [],
    constructions: constructionsIn(application),
    repeatedContexts,
    scopelessUses: scopelessUsesIn(application, injections.all),
    advice: ADVICE,
    gaps: [...contexts.flatMap(({ gaps }) => gaps), ...definitions.flatMap(gapsOf)],
    plan: () => planOf(application, own, 1 + again.length),
  };
}

/** A scan of an unloaded configuration may find beans again that are shown already. */
function withoutRepeats(contexts: Context[], started: Started[]): Context[] {
  const shown = new Set(started.flatMap(({ context }) => context.definitions.map(({ id }) => id)));
  for (const context of contexts) {
    context.definitions = context.definitions.filter(({ id }) => !shown.has(id));
    for (const { id } of context.definitions) shown.add(id);
  }
  return contexts;
}

/** A lazy bean that several applications load is lazy for the sake of those that do not need it. */
function spareSharedLazyBeans(wirings: Wiring[]): void {
  const lazy = wirings.flatMap(({ beans }) => beans.filter(({ traits }) => traits.start === 'lazy'));
  for (const copies of groupBy(lazy, ({ id }) => id).values())
    if (copies.length > 1) for (const { traits } of copies) traits.start = null;
}

export const spring: Framework = {
  info: SPRING,
  async prepare(project) {
    if (usesSpring(project)) await loadJavaParser();
  },
  wire(project, trial) {
    const languageGaps = languageGapsIn(project);
    if (!usesSpring(project)) return { wirings: [], gaps: languageGaps, unsoundFiles: [] };
    const codebase = new Codebase(project, javaSourcesIn(project));
    const catalog = new Catalog(codebase);
    const started = startedContexts(catalog);
    const unstarted = withoutRepeats(unstartedContexts(catalog, started), started);
    markBlindSpots(started, catalog, languageGaps.length > 0);
    const contextsOf = (family: Started[]): Context[] => family.map(({ context }) => context);
    for (const each of trial ? [...contextsOf(started), ...unstarted].flatMap(({ definitions }) => definitions) : [])
      if (isTried(each.id, trial)) each.scope = trial.scope;
    const families = [...groupBy(started, ({ context }) => lineOf(context).at(-1)).values()];
    const wirings = families.map((family) => wiringOf(new Application(contextsOf(family), catalog, []), family, started));
    spareSharedLazyBeans(wirings);
    if (unstarted.length > 0) wirings.push(wiringOf(new Application(unstarted, catalog, contextsOf(started)), [], started));
    return {
      wirings: wirings
        .filter(({ beans, gaps }) => beans.length + gaps.length > 0)
        .map((wiring) => ({ ...wiring, complete: wiring.complete && wiring.beans.length > 0 })),
      gaps: [...languageGaps, ...codebase.gaps(), ...catalog.broken.values()],
      unsoundFiles: [...codebase.filesWithErrors().map(({ source }) => source.path), ...catalog.broken.keys()],
    };
  },
};
