// Instances that code makes around the container: `new` on a bean's class, and a plain call of a @Bean method.
import type { Expr } from '../../java/facts';
import type { JavaClass } from '../../java/java-file';
import { fieldsOf, isStatic, methodsOf, propertyOf, type Field, type Method } from '../../java/members';
import { ancestorsOf } from '../../java/names';
import { resolveType, scopeOf, typeOfClass } from '../../java/types';
import { everyExpr, resultsOf, variableOf } from '../../java/walk';
import { entryOf, groupBy, memoized, uniqueBy } from '../../model/collections';
import { formatLocation } from '../../model/location';
import type { Construction } from '../../model/wiring';
import type { SourceFile } from '../../project/source-file';
import { classMetas, find, memberMetas } from './annotations';
import { askingRoutinesOf, type Application } from './application';
import { locationOfSite } from './code/steps';
import { classBehind, type Definition } from './definition';
import { beanMethodsOf, isFullConfiguration } from './loading/annotated';
import { allConstructorsOf } from './points';
import { byMethodIn } from './registry';
import { setterOf } from './requests';

/** Such a file has Spring wire what it builds, or builds it for Spring. */
const WIRES_BY_HAND =
  /\b(?:autowireBean\w*|processInjection\w*|initializeBean|registerBean\w*|registerSingleton|FactoryBean|ReflectionTestUtils|setInstanceSupplier)\b/;

const namesBuiltIn = memoized(({ text }: SourceFile): string[] => [
  ...new Set([...text.matchAll(/\bnew\s+(?:[^\s.(<[]+\.)*([^\s.(<[]+)\s*[(<]/g)].map(([, name = '']) => name)),
]);

function injectedFieldsOf(owner: JavaClass): string[] {
  if (find(classMetas(owner), 'Configurable')) return [];
  const fields = fieldsOf(typeOfClass(owner)).filter(
    (field) => !isStatic(field) && !field.facts.value && !field.facts.modifiers.includes('final'),
  );
  const isInjected = (member: Field | Method): boolean =>
    find(memberMetas(member), 'Autowired', 'Inject', 'Resource', 'Value') !== undefined;
  const properties = methodsOf(typeOfClass(owner))
    .filter(isInjected)
    .map(({ facts }) => propertyOf(facts.name));
  return fields.filter((field) => isInjected(field) || properties.includes(field.facts.name)).map(({ facts }) => facts.name);
}

/** The fields that a method gives a value of its own, as when it finds one empty. A setter's comes from a caller. */
const selfFilledOf = memoized((owner: JavaClass): (string | null)[] =>
  methodsOf(typeOfClass(owner)).flatMap(({ facts, owner: declaring }) => {
    const body = declaring.bodyOf(facts);
    const isOwn = (value: Expr | null): boolean =>
      value !== null &&
      value.kind !== 'literal' &&
      !everyExpr(value).some((part) => facts.parameters.some(({ name }) => name === variableOf(part)));
    return (body ? everyExpr(body) : []).flatMap((each) =>
      each.kind === 'assign' && isOwn(each.value) ? [variableOf(each.to)] : [],
    );
  }),
);

function leftEmpty(built: JavaClass, expr: Expr & { kind: 'new' }, around: Expr[]): string[] {
  const chosen = allConstructorsOf(built).find(({ parameters }) => parameters.length === expr.args.length);
  const body = chosen?.method && built.bodyOf(chosen.method.facts);
  const assigned = body
    ? everyExpr(body).map((each) => (each.kind === 'assign' ? variableOf(each.to) : null))
    : chosen?.parameters.map(({ name }) => name);
  const isSet = (field: string): boolean =>
    around.some(
      (each) =>
        (each.kind === 'call' && each.name === setterOf(field)) ||
        (each.kind === 'assign' && each.to.kind === 'member' && each.to.name === field),
    );
  const isPassedUp =
    body && everyExpr(body).some((each) => each.kind === 'call' && each.args.length > 0 && each.name.startsWith('<'));
  return isPassedUp
    ? []
    : injectedFieldsOf(built).filter(
        (field) => !assigned?.includes(field) && !isSet(field) && !selfFilledOf(built).includes(field),
      );
}

/** Its factory method gets it from elsewhere, as from a `getInstance()`, and Spring then wires that object. */
const isFetched = ({ making }: Definition): boolean =>
  making.kind === 'method' ? making.products.length === 0 : making.kind === 'xml' && making.bean.attributes.has('factory-method');

/** Whether other code can get at the result: it is stored, returned or passed on, itself or through a local variable. */
function escapes(made: Expr, all: Expr[]): boolean {
  const local = all.find((each) => each.kind === 'local' && each.value === made);
  const uses = local?.kind === 'local' ? all.filter((each) => each.kind === 'name' && each.name === local.name) : [made];
  const receivers = new Set(all.map((each) => (each.kind === 'call' ? each.on : each.kind === 'member' ? each.of : null)));
  return uses.some((use) => !receivers.has(use));
}

function builtWithNew({ definitions, catalog }: Application): Construction[] {
  const byClass = groupBy(definitions, classBehind);
  const names = new Set([...byClass.keys()].flatMap((owner) => (owner && injectedFieldsOf(owner).length > 0 ? owner.name : [])));
  const { codebase } = catalog;
  const sources =
    names.size > 0
      ? codebase.sources.filter(
          (source) => namesBuiltIn(source).some((name) => names.has(name)) && !WIRES_BY_HAND.test(source.text),
        )
      : [];
  const firstOfKin = new Map<JavaClass, Definition>();
  const factoryMethods = new Set<string | undefined>();
  for (const definition of sources.length > 0 ? definitions : []) {
    const own = classBehind(definition);
    for (const owner of own ? ancestorsOf(own) : []) entryOf(firstOfKin, owner, () => definition);
    if (definition.making.kind === 'xml') factoryMethods.add(definition.making.bean.attributes.get('factory-method'));
  }
  return sources
    .flatMap((source) => codebase.fileOf(source).allClasses())
    .flatMap((owner) => {
      const by = firstOfKin.get(owner);
      const isFactory = (method: Method['facts']): boolean =>
        beanMethodsOf(owner).length > 0 || method.modifiers.includes('static') || factoryMethods.has(method.name);
      const routines = [
        ...owner.facts.fields.flatMap(({ value }) => (value ? { body: value, results: [] } : [])),
        ...owner.facts.methods.flatMap((method) => {
          const body = owner.bodyOf(method);
          // What a factory method returns, Spring goes on to wire.
          return body ? { body, results: isFactory(method) ? resultsOf(body) : [] } : [];
        }),
      ];
      return routines.flatMap(({ body, results }) => {
        const all = everyExpr(body);
        return all.flatMap((expr): Construction[] => {
          const built =
            expr.kind === 'new' && !results.includes(expr) ? resolveType(expr.type, scopeOf(owner)).declaration : null;
          const alike = (built && byClass.get(built)) ?? [];
          if (alike.some(isFetched) && escapes(expr, all)) return [];
          const [of] = alike;
          const emptyMembers = built && of && expr.kind === 'new' ? leftEmpty(built, expr, all) : [];
          const location = owner.locate(expr.kind === 'new' ? { pos: expr.pos, end: expr.type.end } : expr);
          return built && of && emptyMembers.length > 0
            ? [{ className: built.name, by: by?.id ?? null, of: of.id, emptyMembers, fate: 'left null', location }]
            : [];
        });
      });
    });
}

function plainCallsIn(definition: Definition, { definitions }: Application): Construction[] {
  const configuration = definition.making.kind === 'method' ? definition.making.owner : definition;
  return askingRoutinesOf(definition)
    .flat()
    .flatMap((step): Construction[] => {
      if (step.kind !== 'plain-call') return [];
      const of = byMethodIn(definitions)
        .get(step.method.facts)
        ?.find(({ making }) => making.kind === 'method' && making.owner === configuration);
      const owner = classBehind(configuration);
      // A method that hands out what it has builds nothing, and a prototype is meant to be built anew.
      if (
        !of ||
        !owner ||
        of.scope === 'prototype' ||
        !/\bnew\b|\bbuild\(/.test(step.method.owner.textOf(step.method.facts.whole))
      )
        return [];
      const why = isFullConfiguration(owner) ? 'it is static' : 'its class is in lite mode';
      const className = (of.built ?? of.type)?.name ?? of.name;
      return [
        {
          className,
          by: configuration.id,
          of: of.id,
          emptyMembers: [],
          fate: '',
          location: locationOfSite(step.site),
          factory: { method: step.method.facts.name, why },
        },
      ];
    });
}

export function constructionsIn(application: Application): Construction[] {
  const calls = application.definitions.flatMap((definition) => plainCallsIn(definition, application));
  return uniqueBy([...builtWithNew(application), ...calls], ({ location }) => formatLocation(location));
}
