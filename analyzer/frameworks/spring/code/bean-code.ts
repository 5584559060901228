// The code of one bean: what its fields hold once it is set up, and what each of its methods does.
import { INITIALIZER, type Expr } from '../../../java/facts';
import type { JavaClass } from '../../../java/java-file';
import { methodsOf, overloadsOf, propertyOf, returnType, scopesOf, type Method } from '../../../java/members';
import { scopeOf, type Type } from '../../../java/types';
import { entryOf, memoized } from '../../../model/collections';
import { classBehind, type Definition } from '../definition';
import { hooksOf } from '../hooks';
import { beanMethodsOf, isIntercepted, nameOfBeanMethod } from '../loading/annotated';
import { allConstructorsOf, plainPoint, type Constructor, type Point } from '../points';
import { constructorOf, inspectedType, lookupsOf, pointsOf } from '../requests';
import { PLAINLY, siteIn, type Frame } from './frame';
import { locatorAt } from './locators';
import { Script } from './script';
import type { Circumstances, Step, Value } from './steps';

const SELF: Value = { kind: 'self' };
const AT_TOP = { ...PLAINLY, depth: 0 };
const GIVES_NO_BEAN = /^(?:void|String|int|long|boolean|double|Boolean|Integer|Long)$/;

export class BeanCode {
  readonly type: Type | null;
  /** The configuration's, for a bean that one of its methods builds. */
  readonly ownerType: Type | null;
  /** What is done while the bean is built: by its factory method, constructor, setters and start hooks. */
  readonly setUp: Step[];
  /** The points that only its code shows: `getBean`, and calls of `@Bean` methods. */
  readonly found = new Map<Expr, { point: Point; hasArguments: boolean } | null>();
  /** The calls of `getBean` whose bean cannot be told. */
  readonly obscure: { owner: JavaClass; call: Expr }[] = [];
  isSettingUp = true;
  private readonly fields = new Map<string, Value>();
  private readonly values = new Map<Point, Value>();
  private readonly kept = new Set<Point>();
  private readonly scripts = new Map<Method, Step[]>();
  private readonly constructed = new Set<JavaClass>();

  /** With no definition it reads static code, such as `main`. */
  constructor(private readonly definition: Definition | null) {
    this.type = definition && inspectedType(definition);
    this.ownerType = definition?.making.kind === 'method' ? definition.making.owner.built : null;
    const script = new Script(this);
    if (definition) this.build(definition, script);
    this.setUp = script.steps;
    this.isSettingUp = false;
  }

  /** What the container passes for a point. */
  valueOf(point: Point): Value {
    return entryOf(this.values, point, (): Value => {
      const holder = { name: `this.#${this.values.size}` };
      return point.isProvider
        ? { kind: 'provider', point }
        : { kind: 'held', point, holder, isWrapped: point.isWrapped, obtained: null };
    });
  }

  private build(definition: Definition, script: Script): void {
    const { making } = definition;
    const points = pointsOf(definition);
    const argument = (test: (slot: Point['slot']) => boolean): Value => {
      const [point, ...more] = points.filter(({ slot }) => test(slot));
      const value = point ? this.valueOf(point) : null;
      // The beans of one <list> share a holder.
      for (const other of more) if (value?.kind === 'held') this.values.set(other, { ...value, point: other });
      return value;
    };
    const chosen = constructorOf(definition);
    const owner = this.type?.declaration;
    if (making.kind === 'method') {
      const args = making.method.facts.parameters.map((_, index) =>
        argument((slot) => slot.kind === 'parameter' && slot.index === index),
      );
      script.run(making.method, { kind: 'owner' }, args, AT_TOP);
    } else if (owner) {
      const args = chosen?.parameters.map(({ name }, index) =>
        argument(
          (slot) => slot.kind === 'constructor' && (slot.index ?? slot.name) === (slot.index === undefined ? name : index),
        ),
      );
      this.construct(script, owner, args ?? [], AT_TOP, chosen);
    }
    for (const point of points) if (point.slot.kind === 'field') this.store(point.slot.name, this.valueOf(point), false);
    for (const name of new Set(points.flatMap(({ slot }) => (slot.kind === 'setter' ? slot.name : [])))) {
      const [setter] = this.type ? overloadsOf(this.type, name, null) : [];
      const args = (setter?.facts.parameters ?? [null]).map((_, index) =>
        argument((slot) => slot.kind === 'setter' && slot.name === name && slot.index === index),
      );
      if (setter) script.run(setter, SELF, args, AT_TOP);
      else this.accessor(name, propertyOf(name), args[0]);
    }
    const aware = this.type
      ? methodsOf(this.type).filter(({ facts }) => /^set(?:ApplicationContext|BeanFactory)$/.test(facts.name))
      : [];
    for (const method of [
      ...aware,
      ...hooksOf(definition).flatMap((hook) => (hook.kind === 'start-hook' && hook.method ? hook.method : [])),
    ])
      script.run(method, SELF, [], AT_TOP);
  }

  /** Follows a constructor of the bean's class or of a superclass, after the initializers of their fields. */
  construct(
    script: Script,
    owner: JavaClass,
    args: Value[],
    from: Circumstances & { depth: number },
    chosen?: Constructor,
  ): void {
    const { method, parameters } = chosen ??
      allConstructorsOf(owner).find((each) => each.parameters.length === args.length) ?? { method: null, parameters: [] };
    if (!method) for (const [index, { name }] of parameters.entries()) this.store(name, args[index] ?? null, false);
    for (const scope of this.type ? scopesOf(this.type) : []) {
      if (this.constructed.has(scope.owner)) continue;
      this.constructed.add(scope.owner);
      const frame: Frame = { ...from, scope, self: SELF, locals: new Map(), parameters: [], results: [], tests: [] };
      for (const { name, value } of scope.owner.facts.fields) if (value) this.store(name, script.follow(value, frame), false);
      for (const facts of scope.owner.facts.methods)
        if (facts.name === INITIALIZER) script.run({ ...scope, facts, overrides: [] }, SELF, [], from);
    }
    if (method) script.run(method, SELF, args, from);
  }

  builtBy(expr: Expr): JavaClass | null {
    const making = this.definition?.making;
    return making?.kind === 'method' && making.products.includes(expr) ? (this.type?.declaration ?? null) : null;
  }

  field(name: string): Value {
    return this.fields.get(name) ?? null;
  }

  store(field: string, value: Value, isOnce: boolean): void {
    if (!value) return;
    this.keep(value);
    if (value.kind === 'held' && value.obtained) {
      value.holder.name = `this.${field}`;
      // A field that each call fills anew keeps nothing for long.
      if (this.isSettingUp || isOnce) value.obtained.stored = { field, isOnce };
    }
    if (this.isSettingUp || !this.fields.has(field)) this.fields.set(field, value);
  }

  /** A getter or setter that Lombok or a record implies. */
  accessor(name: string, field: string, argument: Value | undefined): Value {
    if (!name.startsWith('set')) return this.field(field);
    this.store(field, argument ?? null, false);
    return null;
  }

  keep(value: Value): void {
    if (value?.kind === 'held' || value?.kind === 'provider') this.kept.add(value.point);
  }

  /** False for a parameter that is used while the bean is built, and then dropped. */
  keeps(point: Point): boolean {
    const { slot } = point;
    const isFollowed =
      slot.kind === 'parameter' || slot.kind === 'call' || (this.type !== null && this.definition?.making.kind === 'constructor');
    return !isFollowed || this.kept.has(point);
  }

  lookupNamed(name: string): Point | undefined {
    return this.definition
      ? lookupsOf(this.definition).find((lookup) => lookup.name === name && !lookup.ignored)?.point
      : undefined;
  }

  locatorAt(call: Expr & { kind: 'call' }, owner: JavaClass): { point: Point; hasArguments: boolean } | null {
    return entryOf(this.found, call, () => {
      const found = locatorAt(call, owner);
      if (!found && call.args.length > 0) this.obscure.push({ owner, call });
      return found;
    });
  }

  mayGiveBean(method: Method): boolean {
    const { body } = method.facts;
    return body !== null && !GIVES_NO_BEAN.test(returnType(method)?.name ?? 'void') && body.end - body.pos < 600;
  }

  /** Undefined where the method is no `@Bean` method. */
  beanMethodCall(script: Script, method: Method, self: Value, frame: Frame, call: Expr): Value | undefined {
    const configuration = self?.kind === 'owner' ? this.ownerType?.declaration : this.definition && classBehind(this.definition);
    if (!configuration || !beanMethodsOf(configuration).some(({ facts }) => facts === method.facts)) return undefined;
    if (!isIntercepted(method, configuration)) {
      script.steps.push({ kind: 'plain-call', site: siteIn(frame, call), method });
      return null;
    }
    const isWiring = self?.kind === 'owner' && frame.lambda === null;
    const hasArguments = method.facts.parameters.length > 0;
    const fresh = plainPoint(
      isWiring ? { kind: 'call', hasArguments } : { kind: 'getBean', byBeanMethod: true },
      frame.scope.owner.locate(call),
      {
        byName: nameOfBeanMethod(method),
        isDoubtful: true,
      },
    );
    const point = entryOf(this.found, call, () => ({ point: fresh, hasArguments }))?.point ?? fresh;
    return isWiring ? this.valueOf(point) : script.obtain(point, method.facts.name, frame, call, { hasArguments });
  }

  stepsOf(method: Method): Step[] {
    return entryOf(this.scripts, method, () => {
      const script = new Script(this);
      script.run(method, this.definition ? SELF : null, [], AT_TOP);
      return script.steps;
    });
  }

  /** The set-up, and then each method by itself. A `@Bean` method belongs to the bean that it builds, and a start hook to the set-up. */
  routines(): Step[][] {
    const owner = this.type?.declaration;
    const apart = [
      ...(owner ? beanMethodsOf(owner) : []),
      ...(this.definition ? hooksOf(this.definition) : []).flatMap(({ kind, method }) =>
        kind === 'start-hook' && method ? method : [],
      ),
    ];
    const methods = this.type
      ? methodsOf(this.type).filter(
          ({ facts }) => facts.body && facts.name !== 'main' && !apart.some((other) => other.facts === facts),
        )
      : [];
    return [this.setUp, ...methods.map((method) => this.stepsOf(method))];
  }
}

export const codeOf = memoized((definition: Definition) => new BeanCode(definition));

/** The steps of a static method that is no bean's, such as `main`. */
export function staticSteps(owner: JavaClass, facts: Method['facts']): Step[] {
  return new BeanCode(null).stepsOf({ ...scopeOf(owner), facts, overrides: [] });
}
