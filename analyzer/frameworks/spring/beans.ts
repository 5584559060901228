// A definition as a bean of the model, with the traits that the rules ask about.
import type { JavaClass } from '../../java/java-file';
import { fieldsOf, isStatic } from '../../java/members';
import { typeOfClass } from '../../java/types';
import { entryOf, memoized } from '../../model/collections';
import { describeCondition } from '../../model/condition';
import type { Location } from '../../model/location';
import { NO_TRAITS, type Traits, type WiredBean } from '../../model/wiring';
import { escapeRegExp } from '../../model/words';
import { obtainsOf, textsOf, type Application } from './application';
import { codeOf } from './code/bean-code';
import { mutableFieldOf } from './code/state';
import { passageOf } from './conditions';
import { classBehind, startsLazily, type Context, type Definition } from './definition';
import { copyKeysIn } from './copies';
import { entriesOf, hooksOf } from './hooks';
import { beanMethodsOf, isIntercepted } from './loading/annotated';
import { allConstructorsOf, type Point } from './points';
import { adviceOf, targetOf } from './proxies';
import { inspectedType, lookupsOf, pointsOf } from './requests';
import { PER_INJECTION_POINT, SPRING } from './scopes';

export const containerIdOf = ({ module, name }: Context): string => `${module.folder}${name}`;

const isByConstructor = ({ making }: Definition): boolean =>
  making.kind === 'constructor' || (making.kind === 'xml' && !making.bean.attributes.has('factory-method'));

function guardedConstructorOf(owner: JavaClass): Location | null {
  const constructors = allConstructorsOf(owner);
  if (constructors.length === 0 || !constructors.every(({ isPrivate }) => isPrivate)) return null;
  const own = [owner, ...owner.classes]
    .flatMap((each) => fieldsOf(typeOfClass(each)))
    .filter((field) => isStatic(field) && field.facts.type.name === owner.name);
  // A class that stores the container's instance in its static field has no second one.
  const buildsItself =
    own.length > 0 && new RegExp(`\\bnew\\s+${escapeRegExp(owner.name)}\\s*[(<]`).test(owner.textOf(owner.facts.whole));
  return buildsItself ? owner.locate(constructors[0]?.method?.facts.span ?? owner.facts.span) : null;
}

function subclassNeed(definition: Definition, owner: JavaClass, application: Application): string | null {
  const [lookup] = isByConstructor(definition) ? lookupsOf(definition) : [];
  if (lookup) return `to override its lookup method ${lookup.name}()`;
  if (definition.proxyMode === 'class' && definition.type?.declaration === owner) return 'for its scoped proxy';
  if (definition.making.kind !== 'method' && beanMethodsOf(owner).some((method) => isIntercepted(method, owner)))
    return 'to intercept its @Bean methods';
  const advice = adviceOf(definition);
  if (advice?.isSubclass) return `for @${advice.annotation}`;
  const holder = application.lazyHolders().get(owner);
  return holder ? `for the @Lazy injection in ${holder.name}` : null;
}

const holdingPointsOf = (holder: Definition): Point[] => [...pointsOf(holder), ...obtainsOf(holder).map(({ point }) => point)];

const holdersIn = memoized((application: Application): Map<Definition, Set<Definition>> => {
  const holders = new Map<Definition, Set<Definition>>();
  for (const holder of application.definitions)
    for (const point of holdingPointsOf(holder))
      for (const held of application.match(holder, point).possible) entryOf(holders, held, () => new Set()).add(holder);
  return holders;
});

const releasedByProxy = memoized(({ contexts }: Application): Set<Definition> => {
  const fronts = contexts.flatMap(({ definitions }) => definitions).map(targetOf);
  return new Set(fronts.filter(({ route }) => route !== null && route !== 'fixed').map(({ definition }) => definition));
});

/** Code outside the beans, such as `main`, may ask for one and destroy it. */
const destroyingTextsIn = memoized(({ catalog }: Application): string[] =>
  catalog.codebase.sources.flatMap(({ text }) => (text.includes('destroyBean(') ? text : [])),
);

/** Whether a proxy factory or the user's own code ends the instances of a prototype. */
function isReleased(definition: Definition, application: Application, hooks: string[]): boolean {
  const literal = `${classBehind(definition)?.name ?? ''}.class`;
  return (
    releasedByProxy(application).has(definition) ||
    destroyingTextsIn(application).some((text) => text.includes(literal) || text.includes(`"${definition.name}"`)) ||
    [...(holdersIn(application).get(definition) ?? [])].some((holder) => {
      const holds = holdingPointsOf(holder).filter((point) => application.match(holder, point).possible.includes(definition));
      const calls = codeOf(holder).routines().flat();
      return (
        textsOf(holder).some((text) => text.includes('destroyBean(') || (hooks.includes('close') && /\btry\s*\(/.test(text))) ||
        calls.some(
          (step) => step.kind === 'call' && hooks.includes(step.name) && step.on !== null && holds.includes(step.on.point),
        )
      );
    })
  );
}

function traitsOf(definition: Definition, application: Application): Traits {
  const { scope, lazy, context, making } = definition;
  const type = inspectedType(definition);
  const owner = type?.declaration ?? null;
  const hooks = hooksOf(definition);
  const ends = hooks.filter(({ kind }) => kind === 'destroy-hook');
  // A prototype's start hooks do run.
  const duties =
    scope !== 'prototype'
      ? hooks
      : ends.length > 0 &&
          isReleased(
            definition,
            application,
            ends.map(({ name }) => name),
          )
        ? []
        : ends;
  const jobs = entriesOf(definition).filter(({ kind }) => kind === 'job' || kind === 'listener');
  const isLazyByDefault = startsLazily(context);
  const need = owner?.isFinal ? subclassNeed(definition, owner, application) : null;
  const setUp = [
    ...hooks.map(({ name }) => name),
    ...pointsOf(definition).flatMap(({ slot }) => (slot.kind === 'setter' ? slot.name : [])),
  ];
  const copy = copyKeysIn(application).get(definition);
  const isSingle = scope === 'singleton' && making.kind !== 'instance' && !isLazyByDefault;
  return {
    ...NO_TRAITS,
    when: passageOf(definition.gate).when,
    classId: copy === undefined ? null : (owner?.qualified ?? null),
    configuration: copy ?? '',
    duties: [
      ...jobs.map(({ title, method }) => ({
        kind: 'job' as const,
        name: title,
        lostIn: {},
        location: method.owner.locate(method.facts.span),
      })),
      ...duties.map(({ kind, name, location }) => ({ kind, name: `${name}()`, lostIn: {}, location })),
    ],
    // It takes parsing every method, and only the rules on copies ask.
    get mutableField(): string | null {
      return type && mutableFieldOf(type, setUp);
    },
    guardedConstructor: owner && isByConstructor(definition) ? guardedConstructorOf(owner) : null,
    start: !isSingle || lazy === 'by-default' || definition.proxyMode !== 'no' ? null : lazy ? 'lazy' : 'eager',
    ignoredLookups: need
      ? []
      : lookupsOf(definition).flatMap(({ name, ignored, point }) =>
          ignored ? { method: name, reason: ignored, location: point.location } : [],
        ),
    ...(need && owner && { unsubclassable: { is: owner.facts.kind === 'record' ? 'a record' : 'final', need } }),
  };
}

export function beanOf(definition: Definition, application: Application): WiredBean {
  const { id, name, context, role, making, registration, built, type } = definition;
  const scope = definition.scope ?? 'singleton';
  const owner = classBehind(definition);
  const takesPoint =
    making.kind === 'method' &&
    making.method.facts.parameters.some((each) => /^(?:InjectionPoint|DependencyDescriptor)$/.test(each.type.name));
  return {
    id,
    name,
    role,
    registration,
    className: (built ?? type)?.name ?? null,
    framework: SPRING.id,
    container: context.name,
    containerId: containerIdOf(context),
    importedBy: null,
    madeBy: making.kind === 'instance' ? 'value' : isByConstructor(definition) ? 'class' : 'factory',
    declaredScope: scope,
    effectiveScope: scope,
    scopeVariant: takesPoint && scope === 'prototype' ? PER_INJECTION_POINT : null,
    scopeCause: null,
    condition: describeCondition(passageOf(definition.gate).when),
    external: false,
    observedOnly: false,
    location: owner && (built || !owner.isAbstract) ? owner.location : registration,
    traits: traitsOf(definition, application),
  };
}

/** What auto-configuration, a library or a code generator supplies. It has the place of the first injection that asks for it. */
export function libraryBean(
  name: string,
  role: string,
  className: string | null,
  context: Context,
  location: Location,
): WiredBean {
  return {
    id: `spring:library/${containerIdOf(context)}#${name}`,
    name,
    role,
    className,
    location,
    registration: location,
    framework: SPRING.id,
    container: context.name,
    containerId: containerIdOf(context),
    importedBy: null,
    madeBy: 'library',
    declaredScope: 'singleton',
    effectiveScope: 'singleton',
    scopeVariant: null,
    scopeCause: null,
    condition: null,
    external: true,
    observedOnly: false,
    traits: NO_TRAITS,
  };
}
