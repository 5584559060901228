// Turns <bean> elements into definitions. That waits until all files are read, since a parent or factory may come later.
import { overloadsOf } from '../../../java/members';
import { attributeOf, childrenOf, valueOf, type XmlElement } from '../../../java/xml';
import { entryOf, memoized } from '../../../model/collections';
import { classMetas } from '../annotations';
import { lineOf, PLAIN, type Context, type Definition, type ProxyMode } from '../definition';
import { productOf, qualifiersIn } from './annotated';
import { loadConfiguration } from './classes';
import { loadInterface, scanMappers } from './interfaces';
import type { Loader } from './loader';
import { splitPackages } from './scan';
import { typeNamed, type XmlPlace } from './xml';
import { inheriting, propertyIn, readXmlBean, valueIn, type XmlBean } from './xml-bean';

/** With the abstract ones, which are no beans. */
const declaredIn = memoized<Context, Map<string, XmlBean>>(() => new Map());
const completers = new WeakMap<Definition, () => unknown>();
const countsIn = memoized<Context, Map<string, number>>(() => new Map());

/** Of parents, or of factories. */
const LONGEST_CHAIN = 100;

function cutChain(loader: Loader, kind: string, { source, element }: XmlBean): void {
  loader.cannotSee(`this bean has a chain of more than ${LONGEST_CHAIN} ${kind}`, source.locate(element.pos, element.end));
}

function merged(bean: XmlBean, loader: Loader): XmlBean {
  const { context } = loader;
  const chain = new Set([bean]);
  for (const each of chain) {
    const name = each.attributes.get('parent') ?? '';
    const parents = lineOf(context).flatMap((owner) => declaredIn(owner).get(owner.aliases.get(name) ?? name) ?? []);
    const parent = parents.find((other) => other !== each);
    if (parent && chain.size > LONGEST_CHAIN) cutChain(loader, 'parents', bean);
    else if (parent) chain.add(parent);
  }
  return [...chain].reduceRight((parent, child) => inheriting(child, parent));
}

function proxyModeOf({ element }: XmlBean): ProxyMode {
  const [proxy] = childrenOf(element, 'scoped-proxy');
  return !proxy ? 'no' : valueOf(proxy, 'proxy-target-class') === 'false' ? 'interfaces' : 'class';
}

function typesOf(bean: XmlBean, loader: Loader): Pick<Definition, 'type' | 'built'> {
  const { attributes, values, element } = bean;
  const className =
    attributes.get('class') ??
    (element.name === 'bean' ? undefined : (attributes.get('interface') ?? attributes.get('expected-type')));
  const named = className === undefined || className.includes('${') ? null : typeNamed(className, loader);
  const factoryMethod = attributes.get('factory-method');
  if (factoryMethod === undefined) return { type: named, built: element.name === 'bean' ? named : null };
  const factoryName = attributes.get('factory-bean');
  let maker: Definition | undefined;
  for (const { definitions } of factoryName ? lineOf(loader.context) : [])
    maker ??= definitions.find(({ name }) => name === factoryName);
  if (++loader.factoryDepth > LONGEST_CHAIN) cutChain(loader, 'factories', bean);
  else if (maker) completers.get(maker)?.();
  loader.factoryDepth -= 1;
  const factory = factoryName ? maker?.type : named;
  const [method] = factory ? overloadsOf(factory, factoryMethod, values.filter(({ isArgument }) => isArgument).length) : [];
  if (!method) return { type: null, built: null };
  const { type, built } = productOf(method);
  return { type, built };
}

/** MyBatis is often set up with plain beans. */
function loadMappers(loader: Loader, bean: XmlBean, { type, gate }: Definition): void {
  const packages = type?.name === 'MapperScannerConfigurer' ? propertyIn(bean, 'basePackage')?.texts : undefined;
  if (packages) scanMappers(loader, splitPackages(packages), gate);
  const [name] = (type?.name === 'MapperFactoryBean' && propertyIn(bean, 'mapperInterface')?.texts) || [];
  const mapper = name ? typeNamed(name, loader).declaration : null;
  if (mapper) loadInterface(loader, mapper, 'mapper', gate);
}

function complete(
  loader: Loader,
  definition: Definition,
  written: XmlBean,
  { within }: XmlPlace,
  outer: Definition | null,
): void {
  const bean = merged(written, loader);
  const byDefault = (name: string): string | undefined =>
    within.map((beans) => valueOf(beans, `default-${name}`)).find((value) => value && value !== 'default');
  const setting = (name: string): string | undefined => bean.attributes.get(name) ?? byDefault(name);
  const { type, built } = typesOf(bean, loader);
  const scope = bean.attributes.get('scope') ?? (bean.attributes.get('singleton') === 'false' ? 'prototype' : 'singleton');
  const autowire = setting('autowire');
  if (autowire) bean.attributes.set('autowire', autowire);
  const qualifiers = childrenOf(bean.element, 'qualifier').map((each) => ({
    type: valueOf(each, 'type')?.split(/[.$]/).at(-1) ?? 'Qualifier',
    value: valueOf(each, 'value') ?? '',
    rest: childrenOf(each, 'attribute')
      .map((entry) => `${valueOf(entry, 'key')}=${valueOf(entry, 'value')}`)
      .sort()
      .join(),
  }));
  const changes: Partial<Definition> = {
    type,
    built,
    making: { kind: 'xml', bean },
    // An inner bean lives as long as the bean around it, whatever it says itself.
    scope: outer && proxyModeOf(bean) === 'no' ? outer.scope : scope.includes('${') ? null : scope,
    proxyMode: proxyModeOf(bean),
    lazy:
      bean.attributes.get('lazy-init') === 'true'
        ? true
        : outer !== null || setting('lazy-init') === 'true'
          ? 'by-default'
          : false,
    rank: bean.attributes.get('primary') === 'true' ? 'primary' : null,
    candidate: !bean.isInner && bean.attributes.get('autowire-candidate') !== 'false',
    qualifiers: [...qualifiers, ...(type?.declaration ? qualifiersIn(classMetas(type.declaration)) : [])],
    hooks: { init: setting('init-method') ?? null, destroy: setting('destroy-method') ?? null },
  };
  Object.assign(definition, changes);
  loadMappers(loader, bean, definition);
  const owner = built?.declaration;
  if (!owner) return;
  loader.context.loaded.add(owner);
  if (loader.context.features.has('annotations') && !bean.attributes.has('factory-method'))
    loadConfiguration(loader, definition, owner);
}

function nameOf(element: XmlElement, context: Context, isInner: boolean): { name: string; aliases: string[] } {
  const [name, ...aliases] = [valueOf(element, 'id') ?? [], splitPackages([valueOf(element, 'name') ?? ''])].flat();
  if (name !== undefined && !isInner) return { name, aliases };
  const base =
    name ??
    valueOf(element, 'class') ??
    `${valueOf(element, 'parent') ?? valueOf(element, 'factory-bean') ?? element.name}$child`;
  const count = entryOf(countsIn(context), base, () => 0);
  countsIn(context).set(base, count + 1);
  return { name: `${base}#${count}`, aliases: count === 0 && !isInner ? [base] : [] };
}

/** `outer` gives the definition around an inner bean. Returns the bean's name. */
function declare(loader: Loader, element: XmlElement, place: XmlPlace, outer: (() => Definition | null) | null): string {
  const { context } = loader;
  const { source, gate } = place;
  const { name, aliases } = nameOf(element, context, outer !== null);
  // An inner bean is declared first but takes its scope from the outer one, so whichever asks first completes that.
  let unfinished: (() => void) | null = null;
  let definition: Definition | null = null;
  const completed = (): Definition | null => {
    const work = unfinished;
    unfinished = null;
    work?.();
    return definition;
  };
  const register = (each: XmlElement): string => declare(loader, each, place, completed);
  const bean = readXmlBean(element, source, outer !== null, register);
  if (element.name !== 'bean') bean.values.push({ ...valueIn(element, source, register), name: undefined });
  for (const each of [name, ...aliases]) declaredIn(context).set(each, bean);
  if (valueOf(element, 'abstract') === 'true') return name;
  const { pos, end } = attributeOf(element, 'id') ?? attributeOf(element, 'name') ?? attributeOf(element, 'class') ?? element;
  const made = loader.add({
    ...PLAIN,
    id: `spring:${source.path}#${name}`,
    name,
    aliases,
    context,
    gate,
    role: outer ? 'inner bean' : 'XML bean',
    making: { kind: 'xml', bean },
    type: null,
    built: null,
    registration: source.locate(pos, end),
  });
  definition = made;
  unfinished = (): void => {
    complete(loader, made, bean, place, outer?.() ?? null);
  };
  completers.set(made, completed);
  loader.later(completed);
  return name;
}

/** An element of another namespace is a bean where it has an id, such as `<util:list>`. Either way it may hold inner beans. */
export function declareXmlBean(loader: Loader, element: XmlElement, place: XmlPlace): void {
  if (element.name === 'bean' || valueOf(element, 'id') !== undefined) declare(loader, element, place, null);
  else for (const child of element.children) declareXmlBean(loader, child, place);
}
