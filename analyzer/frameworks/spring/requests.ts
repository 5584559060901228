// All that one definition asks the container for when it is built, and its lookup methods.
import { isStatic, methodsOf, overloadsOf, parameterType, propertyOf, returnType } from '../../java/members';
import type { Type } from '../../java/types';
import { memoized } from '../../model/collections';
import { classMetas, find, locationOf, memberMetas, textsIn } from './annotations';
import type { Definition } from './definition';
import type { XmlBean } from './loading/xml-bean';
import {
  allConstructorsOf,
  annotatedLookups,
  autowiredConstructorOf,
  constructorPoints,
  memberPoints,
  parameterPoints,
  plainPoint,
  type Constructor,
  type LookupMethod,
  type Point,
  type Slot,
} from './points';
import { throughProviderBean } from './proxy-factories';

/** Spring never autowires a property of such a type. */
export const SIMPLE_TYPE =
  /^(?:String|CharSequence|Integer|Long|Short|Byte|Double|Float|Boolean|Character|int|long|short|byte|double|float|boolean|char)$/;

/** The type whose members Spring inspects, where the source has it. */
export function inspectedType({ built, type, making }: Definition): Type | null {
  const found = built ?? type;
  return found?.declaration && making.kind !== 'generated' && making.kind !== 'instance' ? found : null;
}

export const setterOf = (property: string): string => `set${property.charAt(0).toUpperCase()}${property.slice(1)}`;

/** The constructor that the container calls, where it calls one and the source shows which. */
export function constructorOf({ making, built, context }: Definition): Constructor | undefined {
  const owner = built?.declaration;
  if (!owner || making.kind === 'constructor') return owner ? autowiredConstructorOf(owner) : undefined;
  if (making.kind !== 'xml' || making.bean.attributes.has('factory-method')) return undefined;
  const count = making.bean.values.filter(({ isArgument }) => isArgument).length;
  const all = allConstructorsOf(owner);
  const annotated = context.features.has('annotations') ? autowiredConstructorOf(owner) : undefined;
  if (annotated && annotated.parameters.length > 0 && annotated.parameters.length >= count) return annotated;
  if (making.bean.attributes.get('autowire') === 'constructor')
    return [...all].sort((a, b) => b.parameters.length - a.parameters.length)[0];
  return all.find(({ parameters }) => parameters.length === count);
}

function autowiredProperties({ attributes, values }: XmlBean, type: Type): Point[] {
  const mode = attributes.get('autowire');
  return (mode === 'byName' || mode === 'byType' ? methodsOf(type) : []).flatMap((method) => {
    const { name, parameters, modifiers } = method.facts;
    const [parameter] = parameters;
    const property = propertyOf(name);
    const isSetter = /^set\P{Ll}/u.test(name) && parameters.length === 1 && modifiers.includes('public') && !isStatic(method);
    if (!isSetter || !parameter || SIMPLE_TYPE.test(parameter.type.name) || values.some((value) => value.name === property))
      return [];
    if (mode === 'byType' && parameterType(method, parameter).name === 'Object') return [];
    return parameterPoints(method, (index) => ({ kind: 'setter', name, index })).map((point) => ({
      ...point,
      isOptional: true,
      hint: null,
      byName: mode === 'byName' ? property : null,
    }));
  });
}

function xmlPoints(definition: Definition, bean: XmlBean): Point[] {
  const type = inspectedType(definition);
  const chosen = constructorOf(definition);
  const given = bean.values.filter(({ isArgument }) => isArgument);
  const written = bean.values.flatMap((value) => {
    const { name, index, isArgument, isCollection } = value;
    const slot: Slot = isArgument
      ? { kind: 'constructor', name, index: index ?? (name === undefined ? given.indexOf(value) : undefined) }
      : { kind: 'setter', name: setterOf(name ?? 'value'), index: 0 };
    return value.refs.map((ref) => plainPoint(slot, ref.location, { byName: ref.name, isWrapped: isCollection }));
  });
  const rest =
    chosen && type?.declaration && chosen.parameters.length > given.length ? constructorPoints(type.declaration, chosen) : [];
  // Arguments that have no index or name go to whichever parameter their type fits, so which are left is not certain.
  const isOpen = ({ slot, type: wanted }: Point): boolean =>
    slot.kind === 'constructor' &&
    !given.some(({ name, index }) => (index === undefined ? name === slot.name : index === slot.index)) &&
    !(given.length > 0 && SIMPLE_TYPE.test(wanted?.name ?? ''));
  const isDoubtful = given.length > 0 || (type?.declaration ? allConstructorsOf(type.declaration).length > 1 : false);
  const dependsOn = bean.attributes.get('depends-on')?.split(/[,;\s]+/) ?? [];
  return [
    ...written,
    ...rest.filter(isOpen).map((point) => ({ ...point, isDoubtful })),
    ...(type ? autowiredProperties(bean, type) : []),
    ...dependsOn.map((byName) => plainPoint({ kind: 'depends-on' }, definition.registration, { byName })),
  ];
}

function declaredPoints(definition: Definition): Point[] {
  const { making, built } = definition;
  if (making.kind === 'xml') return xmlPoints(definition, making.bean);
  const owner = making.kind === 'constructor' ? built?.declaration : null;
  const meta = find(making.kind === 'method' ? memberMetas(making.method) : owner ? classMetas(owner) : [], 'DependsOn');
  const dependsOn = meta
    ? (textsIn(meta, 'value') ?? []).map((byName) => plainPoint({ kind: 'depends-on' }, locationOf(meta), { byName }))
    : [];
  if (making.kind === 'method')
    return [...parameterPoints(making.method, (index) => ({ kind: 'parameter', index })), ...dependsOn];
  const chosen = constructorOf(definition);
  const isBound = making.kind === 'constructor' && making.isBound && !making.isScanned && !chosen?.isMarked;
  return [...(owner && chosen && !isBound ? constructorPoints(owner, chosen) : []), ...dependsOn];
}

export const pointsOf = memoized((definition: Definition): Point[] => {
  const declared = declaredPoints(definition);
  const type = definition.context.features.has('annotations') ? inspectedType(definition) : null;
  // A property that the XML sets is not autowired as well.
  const isSet = ({ slot }: Point): boolean =>
    slot.kind === 'setter' && declared.some((other) => other.slot.kind === 'setter' && other.slot.name === slot.name);
  const points = type ? [...declared, ...memberPoints(type).filter((point) => !isSet(point))] : declared;
  return points.map((point) => throughProviderBean(point, definition));
});

/** `ignored` says why Spring cannot override it. */
export const lookupsOf = memoized((definition: Definition): (LookupMethod & { ignored: string | null })[] => {
  const { making, context } = definition;
  const type = inspectedType(definition);
  const inXml = (making.kind === 'xml' ? making.bean.lookups : []).map(({ method: name, bean, location }): LookupMethod => {
    const [method] = type ? overloadsOf(type, name, null) : [];
    const wanted = { type: method ? returnType(method) : null, byName: bean ?? null };
    return { name, method, point: plainPoint({ kind: 'lookup', method: name }, location, wanted) };
  });
  const isByFactory = making.kind === 'method' || (making.kind === 'xml' && making.bean.attributes.has('factory-method'));
  return [...inXml, ...(type && context.features.has('annotations') ? annotatedLookups(type) : [])].map((lookup) => {
    const modifier = ['private', 'final', 'static'].find((each) => lookup.method?.facts.modifiers.includes(each));
    return { ...lookup, ignored: isByFactory ? 'a factory method builds the bean' : modifier ? `it is ${modifier}` : null };
  });
});
