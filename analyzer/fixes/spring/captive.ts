// A provider, a lookup method and a scoped proxy in place of a kept bean.
import { beanLabel, type Bean, type Injection } from '../../model/bean';
import { askAtUses, canAskInEach, capitalized, effectOn, isOneCallEach } from '../asking';
import type { Case, Draft } from '../case';
import { addMember, after, before, remove, removeItem, removeMember, replace, stepOf, together, type Edit } from '../text/edits';
import type { Syntax } from '../text/syntax';
import { annotate, annotationsOf, hasOnlyPrivateConstructors, JAVA, qualifier, spring } from './annotating';
import { holdingAt, isFieldReached, isInletReached, referencesTo, type Holding } from './holding';
import { addScopedProxy, lookupInXml, parameterFilledBy, providerInXml } from './xml';

const WRAPPERS = /^(?:[\w.]+\.)?(?:List|Set|Collection|SortedSet|Map|Optional)\s*<|\]$/;

interface Route extends Holding {
  /** The declaration that Spring injects into. Null in XML. */
  point: Syntax | null;
  /** Where a `@Bean` method hands its parameter on. */
  argument: Syntax | null;
}

function routeOf(at: Case, { from, location }: Injection): Route | null {
  const holder = at.bean(from);
  const owner = holder && at.classOf(holder);
  if (location.file.endsWith('.xml')) {
    const holding = owner && holdingAt(parameterFilledBy(at, location, owner));
    return holding ? { ...holding, point: null, argument: null } : null;
  }
  const point = at.nodeAt(location)?.up('formal_parameter', 'field_declaration');
  const method = point?.type === 'formal_parameter' ? point.parent?.parent : undefined;
  if (!point || !method || annotationsOf(method, /^Bean$/).length === 0) {
    const holding = holdingAt(point);
    return holding && point ? { ...holding, point, argument: null } : null;
  }
  const [argument, second] = referencesTo(point, method) ?? [];
  const [list, call] = [argument?.parent, argument?.parent?.parent];
  if (!argument || second || list?.type !== 'argument_list' || !call || !owner) return null;
  const isNew = call.child('type')?.text.replace(/<.*|.*\./g, '') === owner.name;
  const members = owner.child('body')?.ofType(isNew ? 'constructor_declaration' : 'method_declaration') ?? [];
  const written = members
    .filter(({ name }) => isNew || name === call.name)
    .map((each) => each.child('parameters')?.children ?? []);
  const fields = owner.child('parameters')?.children ?? owner.child('body')?.ofType('field_declaration') ?? [];
  const implied = fields.filter((each) => !/\bstatic\b|=/.test(each.text));
  const parameters = (isNew && written.length === 0 ? [implied] : written).find(({ length }) => length === list.children.length);
  const holding = holdingAt(parameters?.[list.children.indexOf(argument)]);
  return holding && { ...holding, point, argument };
}

function isFree(name: string, { owner, point }: Route): boolean {
  const scopes = [owner, point?.parent?.parent ?? owner];
  return !scopes.some((scope) => scope.all('identifier').some(({ text }) => text === name));
}

function askingEdits({ uses, owner, field }: Route, ask: string): Edit[] | null {
  const declare = (local: string): string => `${field.child('type')?.text ?? ''} ${local} = ${ask};`;
  return askAtUses(uses, owner, { ask, declare, local: field.name });
}

/** `@Resource` and a variable's name choose by name, which for a provider takes a qualifier. */
function provider(route: Route, named: string | null, inXml?: (name: string | undefined) => Edit[] | null): Edit[] | null {
  const { field, inlet, point, argument } = route;
  const name = `${field.name}Provider`;
  const calls = askingEdits(route, `${name}.getObject()`);
  if (!calls || !isFree(name, route)) return null;
  const [resource] = [point ?? undefined, inlet?.routine].flatMap((each) => annotationsOf(each, /^Resource$/));
  const isQualified = annotationsOf(point ?? undefined, /^(?:Qualifier|Named)$/).length > 0;
  const variables = [...new Set([field, inlet?.parameter ?? field, point ?? field])];
  // A provider of a subclass is no provider of its base class.
  const isOneType = variables.every((each) => each.child('type')?.text === field.child('type')?.text);
  if (!isOneType || (named === null ? resource?.child('arguments') : isQualified)) return null;
  const setter = !argument && inlet?.routine.name === `set${capitalized(field.name)}` ? inlet.routine.child('name') : undefined;
  const renamed = [
    ...variables.map((each) => (each.child('declarator') ?? each).child('name')),
    ...(inlet?.references ?? []),
    ...(inlet?.statements.map((each) => each.children[0]?.child('left')).map((left) => left?.child('field') ?? left) ?? []),
    argument,
  ];
  // The parameter now has the field's name.
  const bare = inlet?.statements.flatMap(
    (each) => each.children[0]?.ofType('identifier').filter(({ field }) => field === 'left') ?? [],
  );
  const keepsName = inlet?.routine.type === 'method_declaration' && !setter;
  const wiring = point ? (named === null ? [] : [annotate(point, qualifier(named))]) : inXml?.(keepsName ? undefined : name);
  // XML can make only the plainer of Spring's two.
  const wrapper = spring(point ? 'ObjectProvider' : 'ObjectFactory');
  if (!wiring) return null;
  return [
    ...wiring,
    ...(resource ? [replace(resource, `@${spring('Autowired')}`)] : []),
    ...variables.flatMap((each) => each.list('type').map((type) => replace(type, `${wrapper}<${type.text}>`))),
    ...(bare ?? []).map((left) => before(left, 'this.')),
    ...renamed.flatMap((each) => (each ? replace(each, name) : [])),
    ...(setter ? [after(setter, 'Provider')] : []),
    ...calls,
  ];
}

function withoutInlet({ inlet }: Route): Edit[] {
  if (!inlet) return [];
  const { routine, parameter, statements } = inlet;
  const isLeftEmpty = parameter.parent?.children.length === 1 && routine.child('body')?.children.length === statements.length;
  return isLeftEmpty ? [removeMember(routine)] : [removeItem(parameter), ...statements.map(remove)];
}

function lookup(at: Case, route: Route, bean: Bean, isNamed: boolean): Edit[] | null {
  const { owner, field, point, argument, inlet } = route;
  const name = `${bean.effectiveScope === 'prototype' ? 'create' : 'current'}${capitalized(field.name)}`;
  const [type, body, calls] = [field.child('type'), owner.child('body'), askingEdits(route, `${name}()`)];
  const inXml = point ? [] : isNamed && lookupInXml(at, name, bean);
  if (!type || !body || !calls || !inXml || argument || owner.type !== 'class_declaration' || !isFree(name, route)) return null;
  const isQualified = [point ?? undefined, inlet?.routine].some(
    (each) => annotationsOf(each, /^(?!Autowired$|Inject$|NonNull$)/).length > 0,
  );
  // Spring overrides nothing in an instance that it did not construct, and looks up a generic type by its raw class.
  const isMadeInCode = at.timesWritten(at.filesNaming(owner.name, JAVA), 'new\\s+', owner.name) > 0;
  if (isMadeInCode || owner.child('type_parameters') || (!isNamed && (isQualified || type.type === 'generic_type'))) return null;
  if (hasOnlyPrivateConstructors(owner)) return null;
  const mark = `@${spring('Lookup')}${isNamed ? `(${JSON.stringify(bean.name)})` : ''}`;
  const method = [
    ...(point ? [mark] : []),
    `protected ${type.text} ${name}() {`,
    `${stepOf(owner.file)}throw new UnsupportedOperationException("Spring overrides this lookup method");`,
    '}',
  ];
  return [removeMember(field), ...withoutInlet(route), ...calls, addMember(body, method), ...inXml];
}

function proxy(at: Case, bean: Bean): Edit[] | null {
  const suits = (injection: Injection): boolean => {
    const route = injection.via === 'direct' ? routeOf(at, injection) : null;
    return route !== null && isOneCallEach(route.uses, route.owner, bean) && !isFieldReached(at, route.field, route.owner);
  };
  if (bean.effectiveScope === 'prototype') {
    // Whoever asks for a prototype expects one instance, and would get the proxy too.
    const isAsked = at.timesWritten(at.filesNaming(beanLabel(bean), JAVA), 'getBean\\w*\\([^;()]*', beanLabel(bean)) > 0;
    if (isAsked || !at.injectionsOf(bean).every(suits)) return null;
  }
  if (hasOnlyPrivateConstructors(at.classOf(bean))) return null;
  if (bean.registration?.file.endsWith('.xml')) return addScopedProxy(at, bean.registration);
  const declaration = at.nodeAt(bean.registration)?.parent;
  const [scope] = annotationsOf(declaration, /^(?:Request|Session)?Scope$/);
  const values = scope?.child('arguments')?.children ?? [];
  const [first, last] = [values[0], values.at(-1)];
  if (!first || !last) return null;
  const mode = `proxyMode = ${spring('ScopedProxyMode')}.TARGET_CLASS`;
  const known = values.find((each) => each.child('key')?.text === 'proxyMode');
  if (known) return [replace(known, mode)];
  return [...(first.type === 'element_value_pair' ? [] : [before(first, 'value = ')]), after(last, `, ${mode}`)];
}

function rewritable(at: Case, injection: Injection, bean: Bean): Route | null {
  const route = routeOf(at, injection);
  const isRewritable =
    route &&
    !injection.optional &&
    !WRAPPERS.test(route.field.child('type')?.text ?? '') &&
    canAskInEach(route.uses, route.owner, bean) &&
    !isFieldReached(at, route.field, route.owner) &&
    !isInletReached(at, route, route.argument ? 1 : 0);
  return isRewritable ? route : null;
}

/** A provider would give the proxy, so that has to go, which it can where nothing else holds it. */
export function unproxiedDrafts(at: Case): Draft[] {
  const bean = at.path[1];
  const [injection, second] = bean ? at.injectionsOf(bean) : [];
  const route = bean && injection && !second ? rewritable(at, injection, bean) : null;
  const values = annotationsOf(at.nodeAt(bean?.registration)?.parent, /^Scope$/)[0]?.child('arguments')?.children;
  const mode = values?.find((each) => each.child('key')?.text === 'proxyMode');
  if (!bean || !route || !mode) return [];
  const ways = [null, bean.name].map((named) => together(removeItem(mode), provider(route, named)));
  return [{ title: `Inject an ObjectProvider in place of the proxy: ${effectOn(bean, 'use')}`, counted: bean, ways }];
}

export function captiveDrafts(at: Case): Draft[] {
  const { injection } = at;
  const bean = at.path[1];
  if (injection?.via !== 'direct' || !bean || bean.external) return [];
  const route = rewritable(at, injection, bean);
  if (route?.uses.length === 0 && route.point && !route.argument) {
    const field = route.field.type === 'field_declaration' ? removeMember(route.field) : removeItem(route.field);
    return [
      { title: `Remove ${route.field.name}, which nothing uses`, dropsInjection: true, ways: [[field, ...withoutInlet(route)]] },
    ];
  }
  return [
    {
      title: `Inject an ${route?.point === null ? 'ObjectFactory' : 'ObjectProvider'}: ${effectOn(bean, 'use')}`,
      counted: bean,
      ways: route ? [provider(route, null, (name) => providerInXml(at, name, bean)), provider(route, bean.name)] : [],
    },
    {
      title: `Use a lookup method: ${effectOn(bean, 'use')}`,
      counted: bean,
      ways: route ? [lookup(at, route, bean, false), lookup(at, route, bean, true)] : [],
    },
    { title: `Add a scoped proxy: ${effectOn(bean, 'call on it')}`, counted: bean, ways: [proxy(at, bean)] },
  ];
}
