// A ProxyFactoryBean, in XML or in a @Bean method, stands as the bean behind it. So does a factory bean that makes a provider.
import { constantOf } from '../../java/constants';
import type { Method } from '../../java/members';
import { everyExpr } from '../../java/walk';
import { memoized } from '../../model/collections';
import type { Definition } from './definition';
import { propertyIn } from './loading/xml-bean';
import type { Point } from './points';
import { definitionsNamed } from './registry';

/** How calls get to the target: to one instance, to a new one each, or as a pool or another target source decides. */
export type Route = 'fixed' | 'per-call' | 'managed';

interface Front {
  target: Definition;
  route: Route;
}

const routeOf = (sourceText: string): Route => (sourceText.includes('PrototypeTargetSource') ? 'per-call' : 'managed');
const textOf = ({ owner, facts }: Method): string => owner.textOf(facts.whole);

/** The bean's name that the first of some properties gives, in XML. */
function nameIn({ making }: Definition, ...properties: string[]): string | undefined {
  const [value] = making.kind === 'xml' ? properties.flatMap((name) => propertyIn(making.bean, name) ?? []) : [];
  return value?.refs[0]?.name ?? value?.texts[0];
}

/** A reference to an `ObjectFactory` or `Provider` that XML defines asks for that one's target. */
export function throughProviderBean(point: Point, holder: Definition): Point {
  const [referent] = point.byName === null || point.isWrapped ? [] : definitionsNamed(point.byName, holder.context, holder);
  const makesProvider = /^(?:ObjectFactory|Provider)CreatingFactoryBean$/.test(referent?.type?.name ?? '');
  const target = referent && makesProvider ? nameIn(referent, 'targetBeanName') : undefined;
  return target === undefined ? point : { ...point, byName: target, isProvider: true };
}

function frontInXml(definition: Definition): Front | null {
  const referent = (holder: Definition, ...properties: string[]): Definition | undefined => {
    const name = nameIn(holder, ...properties);
    return name === undefined ? undefined : definitionsNamed(name, definition.context, definition)[0];
  };
  if (!/^(?:Transaction)?ProxyFactoryBean$/.test(definition.type?.name ?? '') || definition.type?.declaration) return null;
  const source = referent(definition, 'targetSource');
  const target = source ? referent(source, 'targetBeanName') : referent(definition, 'target', 'targetName');
  return target ? { target, route: source ? routeOf(source.type?.name ?? '') : 'fixed' } : null;
}

function targetNamedIn({ owner, facts }: Method, setter: string): string | undefined {
  const body = owner.bodyOf(facts);
  const [expr] = (body ? everyExpr(body) : []).flatMap((each) => (each.kind === 'call' && each.name === setter ? each.args : []));
  return expr && constantOf({ expr, owner })?.toString();
}

/** The target source is made in the method itself, or by another `@Bean` method that it calls or takes a parameter from. */
function frontInJava(definition: Definition, method: Method): Front | null {
  const text = textOf(method);
  if (!/\bnew\s+(?:[\w.]+\.)?ProxyFactory(?:Bean)?\b/.test(text)) return null;
  const sources = definition.context.definitions.filter(({ type }) => type?.name.endsWith('TargetSource'));
  const named = sources.filter(({ name }) => text.includes(name));
  const used = text.includes('setTargetSource') ? (named.length > 0 ? named : sources) : [];
  const methods = [
    method,
    ...(used.length === 1 ? used.flatMap(({ making }) => (making.kind === 'method' ? making.method : [])) : []),
  ];
  const source = methods.find((each) => targetNamedIn(each, 'setTargetBeanName') !== undefined);
  const name = source ? targetNamedIn(source, 'setTargetBeanName') : targetNamedIn(method, 'setTargetName');
  const [target] = name === undefined ? [] : definitionsNamed(name, definition.context, definition);
  return target ? { target, route: source ? routeOf(textOf(source)) : 'fixed' } : null;
}

export const frontedBy = memoized((definition: Definition): Front | null => {
  const { making } = definition;
  return making.kind === 'xml'
    ? frontInXml(definition)
    : making.kind === 'method'
      ? frontInJava(definition, making.method)
      : null;
});
