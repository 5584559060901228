// The places where a bean asks for others: constructor and method parameters, fields and lookup methods.
import type { Variable } from '../../java/facts';
import type { JavaClass } from '../../java/java-file';
import { lombokConstructorsOf } from '../../java/lombok';
import {
  constructorsOf,
  fieldsOf,
  isStatic,
  methodsOf,
  parameterType,
  propertyOf,
  returnType,
  type Method,
} from '../../java/members';
import { resolveType, scopeOf, type Type } from '../../java/types';
import { memoized } from '../../model/collections';
import type { Location } from '../../model/location';
import { find, flagIn, memberMetas, metasOf, textIn, type Meta } from './annotations';
import type { Qualifier } from './definition';
import { lazyIn, qualifiersIn } from './loading/annotated';

/** Where the container puts what it found. */
export type Slot =
  | { kind: 'constructor'; index: number | undefined; name: string | undefined }
  | { kind: 'field'; name: string }
  | { kind: 'setter'; name: string; index: number }
  /** Of the factory method. */
  | { kind: 'parameter'; index: number }
  | { kind: 'lookup'; method: string }
  /** A `@Bean` method that calls another. Its arguments go to that method, in place of beans. */
  | { kind: 'call'; hasArguments: boolean }
  /** A `@Bean` method that other code calls asks the context in the same way. */
  | { kind: 'getBean'; byBeanMethod?: true }
  | { kind: 'depends-on' };

export interface Point {
  slot: Slot;
  /** Of one bean, without the collection or provider around it. Null where only a name is asked for. */
  type: Type | null;
  /** As written, where that is a collection, which may also be one bean. */
  collection: Type | null;
  isProvider: boolean;
  /** The variable has a collection or an `Optional`, not the bean itself. */
  isWrapped: boolean;
  /** The bean's name, where it is asked for by that. */
  byName: string | null;
  /** The variable's name, which settles a tie. `@Resource` tries it first. */
  hint: string | null;
  triesHintFirst: boolean;
  qualifiers: Qualifier[];
  isLazy: boolean;
  isOptional: boolean;
  /** Something that Beanscope does not know has a say in what is injected, or whether this is used at all. */
  isDoubtful: boolean;
  location: Location;
}

export function plainPoint(slot: Slot, location: Location, fields: Partial<Point>): Point {
  return {
    isProvider: false,
    isWrapped: false,
    triesHintFirst: false,
    isLazy: false,
    isOptional: false,
    isDoubtful: false,
    slot,
    location,
    type: null,
    collection: null,
    byName: null,
    hint: null,
    qualifiers: [],
    ...fields,
  };
}

const PROVIDERS = ['ObjectProvider', 'ObjectFactory', 'Provider'];
const COLLECTIONS = ['List', 'Set', 'Collection', 'SortedSet', 'Map'];
/** The container hands these out itself. */
const BUILT_IN =
  /(?:ApplicationContext|BeanFactory|Environment)$|^(?:ApplicationEventPublisher|ResourceLoader|InjectionPoint|DependencyDescriptor)$/;
const HARMLESS = /^other\.(?:\w*Null\w*|Nonnull|Suppress\w+|Deprecated|Override|Valid\w*|Visible\w+|Json\w+)$/;
const INJECTS = ['Autowired', 'Inject', 'Resource'];

function unwrapped(declared: Type): Pick<Point, 'type' | 'collection' | 'isProvider' | 'isWrapped' | 'isOptional'> {
  const within = (type: Type, names: string[]): Type | undefined =>
    !type.declaration && names.includes(type.name) ? type.args.at(-1) : undefined;
  const provided = within(declared, PROVIDERS);
  const present = within(provided ?? declared, ['Optional']);
  const outer = present ?? provided ?? declared;
  const isByName = outer.name !== 'Map' || outer.args[0]?.name === 'String';
  const element = outer.dims > 0 ? { ...outer, dims: 0 } : isByName ? within(outer, COLLECTIONS) : undefined;
  return {
    type: element ?? outer,
    collection: element ? outer : null,
    isProvider: provided !== undefined,
    isWrapped: (present ?? element) !== undefined,
    isOptional: present !== undefined,
  };
}

/** `around` are the annotations of the method or constructor that has the variable as a parameter. */
export function pointAt(slot: Slot, variable: Variable, declared: Type, owner: JavaClass, around: Meta[] = []): Point[] {
  const own = metasOf(variable, owner);
  const metas = [...own, ...around];
  if (find(metas, 'Value') || (!declared.declaration && BUILT_IN.test(declared.name))) return [];
  const shape = unwrapped(declared);
  const resource = find(metas, 'Resource');
  const ownQualifiers = qualifiersIn(own);
  return [
    plainPoint(slot, owner.locate({ pos: variable.type.pos, end: Math.max(variable.span.end, variable.type.end) }), {
      type: shape.type,
      collection: shape.collection,
      isProvider: shape.isProvider,
      isWrapped: shape.isWrapped,
      byName: textIn(resource, 'name') || null,
      hint: resource && slot.kind === 'setter' ? propertyOf(slot.name) : variable.name,
      triesHintFirst: resource !== undefined,
      qualifiers: ownQualifiers.length > 0 ? ownQualifiers : qualifiersIn(around),
      isLazy: !shape.isProvider && (lazyIn(metas) ?? false),
      isOptional:
        shape.isOptional ||
        flagIn(find(metas, 'Autowired'), 'required') === false ||
        own.some(({ name }) => name.endsWith('Nullable')),
      isDoubtful:
        own.some(({ name }) => (name.startsWith('other.') && !HARMLESS.test(name)) || name === 'LoadBalanced') ||
        (resource !== undefined &&
          (resource.values.has('lookup') || resource.values.has('mappedName') || textIn(resource, 'name') === null)),
    }),
  ];
}

export function parameterPoints(method: Method, slotAt: (index: number, name: string) => Slot, around: Meta[] = []): Point[] {
  return method.facts.parameters.flatMap((each, index) =>
    pointAt(slotAt(index, each.name), each, parameterType(method, each), method.owner, around),
  );
}

export interface Constructor {
  /** Null for one that Lombok or a record implies, which puts each parameter into the field of its name. */
  method: Method | null;
  parameters: Variable[];
  metas: Meta[];
  isMarked: boolean;
  isPrivate: boolean;
}

export const allConstructorsOf = memoized((owner: JavaClass): Constructor[] => {
  const written = constructorsOf(scopeOf(owner)).map((method): Constructor => {
    const metas = memberMetas(method);
    const { parameters, modifiers } = method.facts;
    return {
      method,
      parameters,
      metas,
      isMarked: find(metas, ...INJECTS) !== undefined,
      isPrivate: modifiers.includes('private'),
    };
  });
  const components =
    owner.facts.kind === 'record' ? owner.facts.fields.filter(({ modifiers }) => !modifiers.includes('static')) : null;
  const implied = components
    ? [{ parameters: components, marks: '', isPrivate: false }]
    : lombokConstructorsOf(owner, written.length > 0);
  const isWritten = ({ length }: Variable[]): boolean =>
    components !== null && written.some(({ parameters }) => parameters.length === length);
  return [
    ...written,
    ...implied.flatMap(({ parameters, marks, isPrivate }): Constructor[] =>
      isWritten(parameters)
        ? []
        : [{ method: null, parameters, metas: [], isPrivate, isMarked: /@\s*(?:[\w.]+\.)?(?:Autowired|Inject)\b/.test(marks) }],
    ),
  ];
});

/** The marked one, else the only one. Of several that are not marked, Spring takes the one without parameters. */
export function autowiredConstructorOf(owner: JavaClass): Constructor | undefined {
  const all = allConstructorsOf(owner);
  const marked = all.filter(({ isMarked }) => isMarked).sort((a, b) => b.parameters.length - a.parameters.length);
  return marked[0] ?? (all.length === 1 ? all[0] : all.find(({ parameters }) => parameters.length === 0));
}

export function constructorPoints(owner: JavaClass, { method, parameters, metas }: Constructor): Point[] {
  return parameters.flatMap((each, index) => {
    const type = method ? parameterType(method, each) : resolveType(each.type, scopeOf(owner));
    const points = pointAt({ kind: 'constructor', index, name: each.name }, each, type, owner, metas);
    // `@Lazy` in Lombok's `onConstructor` stands for every parameter.
    return !method && /onConstructor[^]*@Lazy/.test(owner.textOf({ pos: owner.facts.whole.pos, end: owner.facts.span.pos }))
      ? points.map((point) => ({ ...point, isLazy: !point.isProvider }))
      : points;
  });
}

/** Fields and setters, also inherited ones. Spring skips static ones. */
export const memberPoints = memoized((type: Type): Point[] => {
  const fields = fieldsOf(type).flatMap((field) => {
    const { facts, owner } = field;
    if (facts.annotations.length === 0 || isStatic(field) || owner.facts.kind === 'record') return [];
    const metas = memberMetas(field);
    const setter = find(metas, 'lombok.Setter');
    const isMarked = find(metas, ...INJECTS) ?? (setter && /@(?:Autowired|Inject|Resource)\b/.test(owner.textOf(setter.written)));
    return isMarked ? pointAt({ kind: 'field', name: facts.name }, facts, resolveType(facts.type, field), owner) : [];
  });
  const setters = methodsOf(type).flatMap((method) => {
    const metas = memberMetas(method);
    const isInjected = find(metas, ...INJECTS) && !find(metas, 'Bean') && !isStatic(method);
    return isInjected ? parameterPoints(method, (index) => ({ kind: 'setter', name: method.facts.name, index }), metas) : [];
  });
  return [...fields, ...setters];
});

export interface LookupMethod {
  name: string;
  method: Method | undefined;
  point: Point;
}

export const annotatedLookups = memoized((type: Type): LookupMethod[] =>
  methodsOf(type).flatMap((method) => {
    const lookup = find(memberMetas(method), 'Lookup');
    if (!lookup) return [];
    const { name, span } = method.facts;
    const byName = textIn(lookup, 'value');
    const fields = { type: returnType(method), byName: byName || null, isDoubtful: byName === null };
    return { name, method, point: plainPoint({ kind: 'lookup', method: name }, method.owner.locate(span), fields) };
  }),
);
