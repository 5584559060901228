// Follows the body of a method without running it, and writes down what it does with beans.
import type { Expr, Span } from '../../../java/facts';
import type { Method } from '../../../java/members';
import { resolveType } from '../../../java/types';
import { everyExpr, partsOf } from '../../../java/walk';
import type { Point } from '../points';
import type { BeanCode } from './bean-code';
import { followCall, followNew } from './calls';
import { exitTestIn, inFlow, siteIn, underTest, type Frame } from './frame';
import type { Circumstances, Held, Obtain, Step, Value } from './steps';

/** How many calls deep a bean's own methods are followed in place, and how many such calls one method gets. */
const DEEPEST = 5;
const MOST_CALLS = 200;

export const elementOf = (value: Value): Value =>
  value?.kind === 'held' && value.isWrapped ? { ...value, isWrapped: false } : null;

export class Script {
  readonly steps: Step[] = [];
  private readonly underWay = new Set<Method['facts']>();
  private calls = 0;

  constructor(readonly code: BeanCode) {}

  /** Undefined where the method cannot be followed from here. */
  run(method: Method, self: Value, args: Value[], from: Circumstances & { depth: number }): Value | undefined {
    const { facts, owner } = method;
    const body = from.depth > DEEPEST || this.underWay.has(facts) || ++this.calls > MOST_CALLS ? null : owner.bodyOf(facts);
    if (!body) return undefined;
    const parameters = facts.parameters.map(({ name }) => name);
    const locals = new Map(parameters.map((name, index) => [name, args[index] ?? null]));
    const frame: Frame = { ...from, scope: method, self, locals, parameters, results: [], tests: [] };
    this.underWay.add(facts);
    this.follow(body, frame);
    this.underWay.delete(facts);
    return frame.results.find(Boolean) ?? null;
  }

  obtain(point: Point, method: string, frame: Frame, span: Span, { isWrapped = false, hasArguments = false }): Held {
    const holder = { name: `result ${this.steps.length}` };
    const obtained: Obtain = { kind: 'obtain', site: siteIn(frame, span), point, holder, method, hasArguments, stored: null };
    this.steps.push(obtained);
    return { kind: 'held', point, holder, isWrapped, obtained };
  }

  /** Follows an expression whose value goes somewhere that is not followed. */
  handOver(expr: Expr, frame: Frame): Value {
    const value = this.follow(expr, frame);
    this.code.keep(value);
    return value;
  }

  /** Code that runs later keeps the variables that it names. */
  capture(body: Expr, { locals }: Frame): void {
    for (const part of everyExpr(body)) if (part.kind === 'name') this.code.keep(locals.get(part.name) ?? null);
  }

  followLambda({ parameters, body }: Expr & { kind: 'lambda' }, frame: Frame, argument: Value): Value {
    const locals = new Map([
      ...frame.locals,
      ...parameters.map((name, index): [string, Value] => [name, index === parameters.length - 1 ? argument : null]),
    ]);
    if (frame.lambda) this.capture(body, frame);
    return this.follow(body, { ...frame, locals, results: [] });
  }

  private assign({ to, value: source }: Expr & { kind: 'assign' }, frame: Frame): Value {
    const value = source && this.follow(source, frame);
    if (to.kind === 'name' && frame.locals.has(to.name)) {
      if (value) frame.locals.set(to.name, value);
      return value;
    }
    this.code.keep(value);
    const target = to.kind === 'member' ? this.follow(to.of, frame) : frame.self;
    if (to.kind !== 'name' && to.kind !== 'member') this.follow(to, frame);
    else if (target?.kind === 'held') this.steps.push({ kind: 'field', site: siteIn(frame, to), on: target, name: to.name });
    else if (target?.kind === 'self' && value) {
      const isOnce = frame.tests.some((test) => test.includes('null') && test.includes(to.name));
      this.code.store(to.name, value, isOnce);
    }
    return value;
  }

  private sequence(parts: Expr[], start: Frame): null {
    let frame = start;
    for (const part of parts) {
      this.follow(part, frame);
      const test = exitTestIn(part);
      if (test) frame = underTest(frame, test);
    }
    return null;
  }

  private binary(expr: Expr & { kind: 'binary' }, frame: Frame): null {
    const { operator, left, right } = expr;
    const sides = [
      this.follow(left, frame),
      this.follow(right, operator === '&&' || operator === '||' ? underTest(frame, left) : frame),
    ];
    for (const side of sides) {
      if (side?.kind === 'class-of' && /^[!=]=$/.test(operator))
        this.steps.push({ kind: 'class-comparison', site: siteIn(frame, expr), on: side.held });
      if (side?.kind === 'held' && operator === '+' && !side.isWrapped)
        this.steps.push({ kind: 'call', site: siteIn(frame, expr), on: side, name: 'toString', count: 0 });
    }
    return null;
  }

  private statement(expr: Expr, frame: Frame): Value {
    switch (expr.kind) {
      case 'local': {
        const value = expr.value && this.follow(expr.value, frame);
        frame.locals.set(expr.name, expr.isElement ? elementOf(value) : value);
        return null;
      }
      case 'return':
        frame.results.push(expr.value && this.handOver(expr.value, frame));
        return null;
      case 'choice': {
        this.follow(expr.test, frame);
        const within = underTest(frame, expr.test);
        return (
          expr.arms.map((arm) => this.follow(arm, { ...within, arms: new Map(frame.arms).set(expr, arm) })).find(Boolean) ?? null
        );
      }
      case 'loop':
        this.sequence(expr.head, frame);
        return this.sequence([expr.body], inFlow(frame, 'loop'));
      case 'try': {
        const caught = expr.catches.map((each) => frame.scope.owner.textOf(each).split('{')[0]).join();
        const isShielded = frame.isShielded || /\b(?:Runtime|IllegalState|Bean\w*|Scope\w*|)Exception\b|Throwable/.test(caught);
        this.sequence(expr.body, { ...frame, isShielded });
        this.sequence(expr.catches, { ...inFlow(frame, 'branch'), isShielded: true });
        return this.sequence(expr.after, frame);
      }
      case 'sequence':
        return this.sequence(expr.parts, frame);
      default:
        for (const part of partsOf(expr)) this.handOver(part, frame);
        return null;
    }
  }

  follow(expr: Expr, frame: Frame): Value {
    switch (expr.kind) {
      case 'name':
        return frame.locals.has(expr.name)
          ? (frame.locals.get(expr.name) ?? null)
          : frame.self?.kind === 'self'
            ? this.code.field(expr.name)
            : null;
      case 'this':
      case 'super':
        return frame.self;
      case 'member': {
        const of = this.follow(expr.of, frame);
        if (of?.kind === 'held' && !of.isWrapped)
          this.steps.push({ kind: 'field', site: siteIn(frame, expr), on: of, name: expr.name });
        return of?.kind === 'self' ? this.code.field(expr.name) : null;
      }
      case 'cast':
      case 'instanceof': {
        const of = this.follow(expr.of, frame);
        if (of?.kind !== 'held' || of.isWrapped) return expr.kind === 'cast' ? of : null;
        const type = resolveType(expr.type, frame.scope);
        this.steps.push({ kind: expr.kind, site: siteIn(frame, expr), on: of, type });
        return expr.kind === 'cast' ? { ...of, castTo: type } : null;
      }
      case 'assign':
        return this.assign(expr, frame);
      case 'binary':
        return this.binary(expr, frame);
      case 'call':
        return followCall(this, expr, frame);
      case 'new':
        return followNew(this, expr, frame);
      case 'lambda':
        this.followLambda(expr, { ...inFlow(frame, 'branch'), lambda: frame.lambda ?? 'later' }, null);
        return null;
      default:
        return this.statement(expr, frame);
    }
  }
}
