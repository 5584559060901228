// What decorators say of a class. The library's are modelled as functions, so the project's own wrappers and calls by hand work too.
import { entryOf } from '../../model/collections';
import type { Scope } from '../../model/scope';
import { callValue } from '../../typescript/evaluate/calls';
import { evaluate, valueOf } from '../../typescript/evaluate/expressions';
import { parametersOf } from '../../typescript/evaluate/lineage';
import {
  literal,
  native,
  Slot,
  UNDEFINED,
  type ClassValue,
  type NativeValue,
  type Site,
  type Value,
} from '../../typescript/evaluate/values';
import type { Expr, ParameterFacts, Span } from '../../typescript/facts';
import { calledName } from '../../typescript/run/mentions';
import type { Request } from './registrations';
import { tokenOf, UNKNOWN_TOKEN } from './tokens';
import type { World } from './world';

/** A parameter, field or method. */
export interface Point {
  site: Site;
  token?: Slot;
  many?: boolean;
  optional?: boolean;
  chained?: boolean;
  unmanaged?: boolean;
  tags: [key: Slot | string, value: Slot | undefined][];
  /** A class that is resolved to change the value before it is passed. */
  transform?: Slot;
  hook?: 'start-hook' | 'destroy-hook';
  /** It has a decorator whose code is not seen. */
  foreign?: boolean;
}

export interface Annotation {
  /** The library's own class decorator is on it. */
  injectable: boolean;
  scope?: Scope;
  points: Map<string | number, Point>;
  /** What it takes from the annotations of its base classes. */
  inherits?: { parameters: boolean; fields: boolean; all: boolean };
  /** `new` fills the parameters that it is not given. */
  selfInjecting?: boolean;
}

export function siteIn({ env }: ClassValue, { pos, end }: Span): Site {
  return { env, expr: { kind: 'other', pos, end, parts: [] } };
}

export function parameterName({ target }: ParameterFacts, index: number): string {
  return typeof target === 'string' ? target : `parameter ${index + 1}`;
}

/** The request that a parameter makes by its type alone, as `emitDecoratorMetadata` records it. */
export function requestByType(parameter: ParameterFacts, index: number, owner: ClassValue, point: Point | undefined): Request {
  const { type } = parameter;
  const member = parameterName(parameter, index);
  const plain = {
    site: siteIn(owner, parameter),
    point: 'constructor',
    member,
    continues: true,
    token: { ...UNKNOWN_TOKEN, name: member },
  };
  if (point?.foreign) return { ...plain, doubt: 'its decorator comes from code that is not seen' };
  if (!type) return { ...plain, doubt: 'the parameter has neither a type nor a decorator' };
  const value = type.kind === 'named' ? valueOf(type.name, owner.env) : null;
  const token = type.kind === 'named' && value ? tokenOf(new Slot({ env: owner.env, expr: type.name }, value)) : plain.token;
  if (value?.kind === 'class' || value?.kind === 'library' || value?.kind === 'unknown') return { ...plain, token };
  return {
    ...plain,
    token: { ...token, key: null },
    fault: `the type of ${member} is no class, so it names nothing at run time. Add @inject with a token`,
  };
}

export class Annotations {
  private readonly known = new Map<ClassValue, Annotation>();

  constructor(private readonly world: World) {}

  of(value: ClassValue): Annotation {
    const found = this.known.get(value);
    if (found) return found;
    const annotation: Annotation = { injectable: false, points: new Map() };
    this.known.set(value, annotation);
    for (const { kind, name, decorators, static: isStatic } of value.facts.members)
      if (decorators && !isStatic && kind !== 'constructor') this.apply(decorators, value, name.replace(/^set /, ''));
    parametersOf(value)?.forEach(({ decorators }, index) => {
      this.apply(decorators ?? [], value, index);
    });
    this.apply(value.facts.decorators, value);
    return annotation;
  }

  /** A class decorator may register its class, which must happen in its turn. A plain `@injectable()` can wait. */
  defines(value: ClassValue): void {
    if (
      value.facts.decorators.some((each) => calledName(each) !== 'injectable' || (each.kind === 'call' && each.args.length > 0))
    )
      this.of(value);
  }

  private apply(decorators: Expr[], target: ClassValue, key?: string | number): void {
    const { env } = target;
    const given: Value[] =
      key === undefined ? [target] : typeof key === 'string' ? [target, literal(key)] : [target, UNDEFINED, literal(key)];
    for (const expr of decorators.toReversed()) {
      const site = { env, expr };
      this.world.program.guarded(site, () => {
        const decorator = evaluate(expr, env);
        if (decorator.kind === 'function' || decorator.kind === 'native')
          return callValue(
            decorator,
            given.map((value) => new Slot(site, value)),
            UNDEFINED,
            site,
          );
        if (typeof key === 'number') this.pointOf(target, key, site).foreign = true;
        return UNDEFINED;
      });
    }
  }

  private pointOf(target: ClassValue, key: string | number, site: Site): Point {
    return entryOf(this.of(target).points, key, () => {
      const span =
        typeof key === 'number' ? parametersOf(target)?.[key] : target.facts.members.find(({ name }) => name === key)?.nameSpan;
      return { site: span ? siteIn(target, span) : site, tags: [] };
    });
  }

  /** A library function that gives a decorator for parameters, fields and methods. */
  onPoint(note: (point: Point, args: Slot[]) => void): NativeValue {
    return native((args) =>
      native(([target, name, index], _self, site) => {
        const key = [index?.value, name?.value].map((value) => (value?.kind === 'literal' ? value.value : null));
        const [own] = key.filter((each) => typeof each === 'number' || typeof each === 'string');
        if (target?.value.kind === 'class' && own !== undefined) note(this.pointOf(target.value, own, site), args);
        return UNDEFINED;
      }),
    );
  }

  /** A library function that gives a decorator for classes. */
  onClass(note: (annotation: Annotation, args: Slot[], target: Slot, site: Site) => void): NativeValue {
    return native((args, _self, site) =>
      native(([target]) => {
        if (target?.value.kind === 'class') note(this.of(target.value), args, target, site);
        return target?.value ?? UNDEFINED;
      }),
    );
  }
}
