// What a class asks for through its decorators, and what the options of a `get` add to a request.
import { resultOf } from '../../typescript/evaluate/calls';
import { lineageOf, parametersOf } from '../../typescript/evaluate/lineage';
import { itemsOf, Slot, unknown, type ClassValue, type Value } from '../../typescript/evaluate/values';
import { parameterName, requestByType, type Annotations, type Point } from '../registry/annotations';
import { flagOf, optionOf } from '../registry/options';
import type { Request } from '../registry/registrations';
import { labelOf, namedToken, tokenOf, type Token } from '../registry/tokens';
import { NAME } from './predicates';

const lazyIdentifiers = new WeakMap<Value, Slot>();

/** `new LazyServiceIdentifier(() => token)`. */
export function lazyIdentifier(getter: Slot): Value {
  const value = unknown();
  lazyIdentifiers.set(value, new Slot(getter.site, () => resultOf(getter.value, [], getter.site)));
  return value;
}

export function identifierOf(slot: Slot | undefined): Token {
  return tokenOf((slot && lazyIdentifiers.get(slot.value)) ?? slot);
}

export function tagsOf(pairs: Point['tags']): Request['tags'] {
  if (pairs.length === 0) return undefined;
  return new Map(pairs.map(([key, value]) => [(typeof key === 'string' ? namedToken(key) : labelOf(key)).key, labelOf(value)]));
}

/** The options of `get` and `getAll`, and those of an injection in `toResolvedValue`. */
export function optionsIn(options: Slot | undefined): Partial<Request> {
  const name = optionOf(options, 'name');
  const listed = optionOf(options, 'tags');
  const tags = [optionOf(options, 'tag'), ...(listed ? itemsOf(listed).map(({ slot }) => slot) : [])].filter(
    (tag) => tag !== undefined,
  );
  const pairs: Point['tags'] = tags.map((tag) => [optionOf(tag, 'key') ?? tag, optionOf(tag, 'value')]);
  return {
    optional: flagOf(options, 'optional'),
    chained: flagOf(options, 'chained'),
    autobind: optionOf(options, 'autobind') && flagOf(options, 'autobind'),
    tags: tagsOf(name ? [[NAME.name, name], ...pairs] : pairs),
  };
}

export interface ClassRequests {
  /** Null for a parameter that the container leaves alone. */
  parameters: (Request | null)[];
  fields: Request[];
}

function withPoint(request: Request, { many, optional, chained, tags }: Point): Request {
  return { ...request, many, optional, chained, tags: tagsOf(tags) };
}

function requestAt(point: Point, member: string, where: string): Request {
  return withPoint({ token: identifierOf(point.token), site: point.site, point: where, member, continues: true }, point);
}

function parameterRequests(owner: ClassValue, annotations: Annotations): (Request | null)[] {
  const { points } = annotations.of(owner);
  const hasMetadata = owner.facts.decorators.length > 0 || (parametersOf(owner) ?? []).some(({ decorators }) => decorators);
  const written = parametersOf(owner) ?? [];
  const length = Math.max(written.length, ...[...points.keys()].map((key) => (typeof key === 'number' ? key + 1 : 0)));
  return Array.from({ length }, (_, index) => {
    const [point, parameter] = [points.get(index), written[index]];
    if (point?.unmanaged) return null;
    if (point?.token)
      return requestAt(point, parameter ? parameterName(parameter, index) : `parameter ${index + 1}`, 'constructor');
    if (!parameter || parameter.rest) return null;
    const request = requestByType(parameter, index, owner, point);
    const isSpare = parameter.fallback !== undefined || parameter.optional === true;
    if (isSpare && (!hasMetadata || request.token.value.kind !== 'class')) return null;
    if (!hasMetadata)
      return {
        ...request,
        token: { ...request.token, key: null },
        fault: undefined,
        doubt: 'its class has no decorator, so the types of its parameters are not recorded',
      };
    return point ? withPoint(request, point) : request;
  });
}

/** Version 6 counts the parameters of an inherited constructor by their decorators, so it may leave a bare one undefined and not throw. */
function doubted(request: Request | null): Request | null {
  return request?.fault === undefined
    ? request
    : { ...request, fault: undefined, doubt: 'its inherited parameter has no @inject' };
}

/** Version 6 always inherits injections. Since 7 only `@injectFromBase` and `@injectFromHierarchy` do. */
export function requestsOf(value: ClassValue, annotations: Annotations, inheritsAlways: boolean): ClassRequests {
  const { classes } = lineageOf(value);
  const sources = (part: 'parameters' | 'fields'): ClassValue[] => {
    const last = classes.findIndex((each, index) => {
      const isPassedOn = classes
        .slice(0, index + 1)
        .some((below) => annotations.of(below).inherits?.all && annotations.of(below).inherits?.[part]);
      return !inheritsAlways && !isPassedOn && !annotations.of(each).inherits?.[part];
    });
    return last < 0 ? classes : classes.slice(0, last + 1);
  };
  const owner = sources('parameters').find(
    (each) => parametersOf(each) ?? [...annotations.of(each).points.keys()].some((key) => typeof key === 'number'),
  );
  const fields = new Map<string, Request>();
  for (const each of sources('fields'))
    for (const [name, point] of annotations.of(each).points)
      if (typeof name === 'string' && point.token && !fields.has(name)) fields.set(name, requestAt(point, name, 'property'));
  const parameters = owner ? parameterRequests(owner, annotations) : [];
  const isInherited = inheritsAlways && owner !== value;
  return { parameters: isInherited ? parameters.map(doubted) : parameters, fields: [...fields.values()] };
}
