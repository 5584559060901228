// The definitions that annotations make: a component class, and a @Bean method.
import type { JavaClass } from '../../../java/java-file';
import { decapitalized, isStatic, methodsOf, returnType, type Method } from '../../../java/members';
import { isSameClass, resolveType, typeOfClass, type Type } from '../../../java/types';
import { resultsOf } from '../../../java/walk';
import { memoized } from '../../../model/collections';
import { classMetas, enumIn, find, flagIn, memberMetas, textIn, textsIn, type Meta } from '../annotations';
import { gateWithin, requirementsOf, type Gate } from '../conditions';
import { PLAIN, type Context, type Definition, type ProxyMode, type Qualifier } from '../definition';

const WEB_SCOPES = new Map([
  ['RequestScope', 'request'],
  ['SessionScope', 'session'],
  ['ApplicationScope', 'application'],
  ['RefreshScope', 'refresh'],
  ['StepScope', 'step'],
  ['JobScope', 'job'],
]);
const PROXY_MODES = new Map<string | undefined, ProxyMode>([
  ['TARGET_CLASS', 'class'],
  ['INTERFACES', 'interfaces'],
  ['NO', 'no'],
]);
const ROLES = ['Controller', 'Configuration', 'Repository', 'Service'];

export const proxyModeIn = (meta: Meta | undefined, attribute: string): ProxyMode | undefined => PROXY_MODES.get(enumIn(meta, attribute));

function scopeIn(metas: Meta[], byDefault: ProxyMode): Pick<Definition, 'scope' | 'proxyMode'> {
  const meta = find(metas, 'Scope', ...WEB_SCOPES.keys());
  if (!meta) return { scope: 'singleton', proxyMode: 'no' };
  const preset = WEB_SCOPES.get(meta.name);
  const scope = preset ?? textIn(meta, 'value', 'scopeName');
  return { scope: scope === '' ? 'singleton' : scope, proxyMode: proxyModeIn(meta, 'proxyMode') ?? (preset ? 'class' : byDefault) };
}

/** An annotation of the user's is a qualifier when `@Qualifier` marks it. */
export function qualifiersIn(metas: Meta[]): Qualifier[] {
  return metas.flatMap((meta): Qualifier[] => {
    const { name, declaration, values, isDirect } = meta;
    if (name === 'Qualifier' || name === 'Named') {
      const value = textIn(meta, 'value');
      return value !== '' || isDirect ? [{ type: 'Qualifier', value, rest: '' }] : [];
    }
    if (!declaration || !classMetas(declaration).some((each) => each.name === 'Qualifier' && each.isDirect && each.values.size === 0)) return [];
    const shown = (attribute: string): string => enumIn(meta, attribute) && textIn(meta, attribute) === null ? (enumIn(meta, attribute) ?? '') : (textsIn(meta, attribute) ?? []).join();
    const rest = [...values.keys()].filter((attribute) => attribute !== 'value').sort();
    return [{ type: declaration.name, value: shown('value'), rest: rest.map((attribute) => `${attribute}=${shown(attribute)}`).join() }];
  });
}

/** Undefined where there is no `@Lazy`. */
export function lazyIn(metas: Meta[]): boolean | undefined {
  const lazy = find(metas, 'Lazy');
  return lazy && (flagIn(lazy, 'value') ?? true);
}

function rankIn(metas: Meta[]): Definition['rank'] {
  return find(metas, 'Primary') ? 'primary' : find(metas, 'Fallback') ? 'fallback' : null;
}

function priorityOf(built: Type | null): number | null {
  const priority = built?.declaration ? textIn(find(classMetas(built.declaration), 'Priority'), 'value') : null;
  return priority ? Number(priority) : null;
}

export function explicitNameOf(owner: JavaClass): string | undefined {
  return classMetas(owner).map((meta) => (meta.name === 'Component' ? textIn(meta, 'value') : null)).find(Boolean) ?? undefined;
}

export interface ClassOptions {
  /** Its name unless it gives itself one. */
  name?: string;
  isScanned?: boolean;
  /** For a scoped class that does not choose. */
  proxyMode?: ProxyMode | undefined;
  isLazy?: boolean | undefined;
}

export function classDefinition(owner: JavaClass, context: Context, parent: Gate, options: ClassOptions): Definition {
  const metas = classMetas(owner);
  const type = typeOfClass(owner);
  const name = explicitNameOf(owner) ?? options.name ?? decapitalized(owner.shortName);
  const role = ROLES.find((each) => find(metas, each))?.toLowerCase() ?? 'component';
  return {
    ...PLAIN,
    ...scopeIn(metas, options.proxyMode ?? 'no'),
    id: `spring:${owner.file.source.path}#${owner.shortName}`,
    name,
    context,
    role,
    type,
    built: type,
    making: { kind: 'constructor', isScanned: options.isScanned ?? false, isBound: find(metas, 'ConfigurationProperties') !== undefined },
    lazy: lazyIn(metas) ?? (options.isLazy ? 'by-default' : false),
    rank: rankIn(metas),
    priority: priorityOf(type),
    qualifiers: qualifiersIn(metas),
    gate: gateWithin(parent, requirementsOf(metas, context.settings, type)),
    registration: owner.location,
  };
}

/** An override keeps the `@Bean` of the method that it overrides. */
function beanMetas(method: Method): Meta[] | undefined {
  return [method, ...method.overrides].map(memberMetas).find((metas) => find(metas, 'Bean'));
}

export function nameOfBeanMethod(method: Method): string {
  return textIn(find(beanMetas(method) ?? [], 'Bean'), 'value', 'name') || method.facts.name;
}

export const beanMethodsOf = memoized((owner: JavaClass): Method[] => methodsOf(typeOfClass(owner)).filter(beanMetas));

/** What a factory method builds: the class of its `new` expressions if they agree, else the class that it declares. */
export function productOf(method: Method): Pick<Definition, 'type' | 'built'> & { products: ReturnType<typeof resultsOf> } {
  const type = returnType(method);
  const body = method.owner.bodyOf(method.facts);
  const results = body ? resultsOf(body) : [];
  const types = results.flatMap((expr) => (expr.kind === 'new' ? resolveType(expr.type, method) : []));
  const [first] = types;
  if (!first || types.length < results.length || !types.every((each) => isSameClass(each, first))) return { type, built: null, products: [] };
  // With `new Box<>()` the declared type has the arguments.
  return { type, built: type && isSameClass(type, first) ? type : first.declaration ? typeOfClass(first.declaration) : first, products: results };
}

export function methodDefinition(method: Method, owner: Definition, configuration: JavaClass): Definition {
  const metas = beanMetas(method) ?? [];
  const bean = find(metas, 'Bean');
  const [name = method.facts.name, ...aliases] = textsIn(bean, 'value', 'name') ?? [];
  const { type, built, products } = productOf(method);
  const { context } = owner;
  const destroy = textIn(bean, 'destroyMethod');
  return {
    ...scopeIn(metas, 'no'),
    id: `spring:${configuration.file.source.path}#${configuration.shortName}.${method.facts.name}`,
    name,
    aliases,
    context,
    type,
    built,
    role: '@Bean',
    making: { kind: 'method', owner, method, products },
    lazy: lazyIn(metas) ?? (lazyIn(classMetas(configuration)) ? 'by-default' : false),
    rank: rankIn(metas),
    priority: priorityOf(built ?? type),
    candidate: flagIn(bean, 'autowireCandidate') === false ? false : flagIn(bean, 'defaultCandidate') === false ? 'if-qualified' : true,
    qualifiers: qualifiersIn([...metas, ...(type?.declaration ? classMetas(type.declaration).filter(({ name: each }) => each !== 'Named') : [])]),
    hooks: { init: textIn(bean, 'initMethod') || null, destroy: destroy || null },
    gate: gateWithin(owner.gate, requirementsOf(metas, context.settings, type)),
    registration: method.owner.locate(method.facts.span),
  };
}

/** In full mode Spring subclasses the configuration, so that a call of a `@Bean` method returns the bean. */
export function isFullConfiguration(owner: JavaClass): boolean {
  const metas = classMetas(owner);
  const configuration = find(metas, 'Configuration');
  return configuration !== undefined && !find(metas, 'AutoConfiguration') && flagIn(configuration, 'proxyBeanMethods') !== false;
}

export function isIntercepted(method: Method, configuration: JavaClass): boolean {
  return isFullConfiguration(configuration) && !isStatic(method);
}
