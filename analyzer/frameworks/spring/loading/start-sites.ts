// The places where code makes a context, and what it tells that context before it starts.
import { classOf, constantOf, itemsOf } from '../../../java/constants';
import type { Codebase } from '../../../java/codebase';
import type { Expr, MethodFacts } from '../../../java/facts';
import type { JavaClass } from '../../../java/java-file';
import { resolveType, scopeOf, typeOfClass, type Type } from '../../../java/types';
import { partsOf, resultsOf, variableOf } from '../../../java/walk';
import type { Location } from '../../../model/location';

export interface Start {
  location: Location;
  /** The code that it is in, if it is in code. */
  routine: { owner: JavaClass; method: MethodFacts | null } | null;
  /** The arm of each `if` and `switch` around it. */
  arms: Map<Expr, Expr>;
  kind: 'boot' | 'annotations' | 'plain';
  isXml?: boolean;
  /** A web context that has no parent of its own gets the application's root context. */
  place: 'root' | 'servlet' | 'alone';
  classes: JavaClass[];
  packages: string[];
  resources: string[];
  registered: { name: string | null; type: Type | null; isInstance: boolean; location: Location }[];
  profiles: string[];
  parent: Start | null;
  /** Whether the code read so far has started it, after which nothing is added. */
  isStarted: boolean;
  unseen: string | null;
}

const STARTS_CONTEXT =
  /\bnew\s+[\w.]*(?:ApplicationContext|BeanFactory)\s*\(|\bSpringApplication(?:Builder)?\s*[.(]|\bget(?:Root|Servlet)ConfigClasses\b/;
const CONTEXT = /(?:ApplicationContext|BeanFactory)$|^SpringApplication(?:Builder)?$/;
const READER = /^(?:Xml|Annotated)BeanDefinitionReader$|^ClassPathBeanDefinitionScanner$/;
const ADDS_SOURCES = /^(?:register|scan|load|sources|setConfigLocations?|loadBeanDefinitions|addPrimarySources)$/;
const SETS_PROFILES = /^(?:(?:set|add)(?:Active|Default|Additional)Profiles?|profiles)$/;
const ADDS_UNSEEN =
  /^(?:addInitializers|initializers|registerBeanDefinition|addBeanFactoryPostProcessor|addIncludeFilter|setSources)$/;
const WEB_METHODS = new Map<string | undefined, Start['place']>([
  ['getRootConfigClasses', 'root'],
  ['createRootApplicationContext', 'root'],
  ['getServletConfigClasses', 'servlet'],
]);

export function startAt(location: Location, fields: Partial<Start>): Start {
  const empty = { classes: [], packages: [], resources: [], registered: [], profiles: [], arms: new Map<Expr, Expr>() };
  return {
    ...empty,
    location,
    routine: null,
    kind: 'plain',
    place: 'alone',
    parent: null,
    isStarted: false,
    unseen: null,
    ...fields,
  };
}

/** Reads the code of one class. A context is known by the variables and fields that it is put into. */
class StartReader {
  readonly starts: Start[] = [];
  private readonly contexts = new Map<string, Start>();
  private readonly locals = new Map<string, Expr & { kind: 'local' }>();
  private readonly entered = new Set<MethodFacts>();
  private method: MethodFacts | null = null;

  constructor(private readonly owner: JavaClass) {
    for (const { name, value } of owner.facts.fields) this.bind(name, value && this.read(value, new Map()));
    for (const method of owner.facts.methods) {
      const text = method.body ? owner.textOf(method.body) : '';
      const isNeeded =
        STARTS_CONTEXT.test(text) ||
        WEB_METHODS.has(method.name) ||
        [...this.contexts.keys()].some((name) => text.includes(name));
      const body = isNeeded && !this.entered.has(method) ? owner.bodyOf(method) : null;
      this.method = method;
      if (body && method.name.endsWith('ConfigClasses'))
        this.addSources(this.open('AnnotationConfigWeb', method.span, new Map()), resultsOf(body));
      else if (body) this.read(body, new Map());
      for (const name of this.contexts.keys())
        if (!owner.facts.fields.some((field) => field.name === name)) this.contexts.delete(name);
      this.locals.clear();
    }
  }

  private bind(name: string | null, start: Start | null | undefined): void {
    if (name !== null && start) this.contexts.set(name, start);
  }

  private open(className: string, span: { pos: number; end: number }, arms: Start['arms']): Start {
    const start = startAt(this.owner.locate(span), {
      arms,
      routine: { owner: this.owner, method: this.method },
      kind: className.startsWith('SpringApplication')
        ? 'boot'
        : className.startsWith('AnnotationConfig')
          ? 'annotations'
          : 'plain',
      isXml: className.includes('Xml'),
      place: WEB_METHODS.get(this.method?.name) ?? (className.includes('Web') ? 'servlet' : 'alone'),
    });
    this.starts.push(start);
    return start;
  }

  private valueOf(expr: Expr): Expr {
    return (expr.kind === 'name' && this.locals.get(expr.name)?.value) || expr;
  }

  private addSources(start: Start, args: Expr[]): void {
    for (const item of args.flatMap((arg) => itemsOf({ expr: this.valueOf(arg), owner: this.owner }))) {
      const { expr } = item;
      const type = expr.kind === 'call' && expr.name === 'getClass' && !expr.on ? typeOfClass(this.owner) : classOf(item);
      const text = constantOf(item);
      // To an XML context a class only says in which package its files are.
      if (type && start.isXml) continue;
      if (type?.declaration) start.classes.push(type.declaration);
      else if (typeof text === 'string')
        (/\.xml$|[/:]/.test(text) || start.kind === 'plain' ? start.resources : start.packages).push(text);
      else if (expr.kind === 'new' && expr.type.name.endsWith('Resource')) this.addSources(start, expr.args.slice(0, 1));
      else if (!type && expr.kind !== 'literal')
        start.unseen ??= `${this.owner.textOf(expr).slice(0, 60)} is decided at run time`;
    }
  }

  private register(start: Start, call: Expr & { kind: 'call' }): void {
    const written = call.args.map((expr) => ({ expr: this.valueOf(expr), owner: this.owner }));
    const name = written.map((each) => constantOf(each)).find((value) => typeof value === 'string') ?? null;
    const declared = call.args.flatMap((arg) => (arg.kind === 'name' ? (this.locals.get(arg.name)?.type ?? []) : []));
    const [ref] = [
      ...written.flatMap(({ expr }) => (expr.kind === 'class' || expr.kind === 'new' ? expr.type : [])),
      ...declared,
    ];
    const isInstance =
      call.name === 'registerSingleton' || call.args.some(({ kind }) => kind === 'lambda' || kind === 'reference');
    if (!ref) start.unseen ??= 'the class of a registered bean is decided at run time';
    start.registered.push({
      name,
      type: ref ? resolveType(ref, scopeOf(this.owner)) : null,
      isInstance,
      location: this.owner.locate(call),
    });
  }

  private call(call: Expr & { kind: 'call' }, arms: Start['arms']): Start | undefined {
    const on = call.on ? this.read(call.on, arms) : undefined;
    const passed = call.args.map((arg) => this.read(arg, arms));
    const given = passed.filter((start) => start !== undefined);
    const { name, args } = call;
    if (name === 'run' && variableOf(call.on) === 'SpringApplication') {
      const start = this.open('SpringApplication', call, arms);
      this.addSources(start, args.slice(0, 1));
      start.isStarted = true;
      return start;
    }
    if (!on) return given.length > 0 ? this.passOn(call, passed, arms) : undefined;
    if (name === 'child' || name === 'sibling' || (name === 'parent' && given.length === 0)) {
      const other = this.open('SpringApplication', call, arms);
      this.addSources(other, args);
      if (name === 'parent') on.parent = other;
      else other.parent = name === 'child' ? on : on.parent;
      return name === 'parent' ? on : other;
    }
    if (name === 'setParent' || name === 'parent') this.adopt(on, given[0]);
    else if (ADDS_SOURCES.test(name)) this.addSources(on, args);
    else if (name === 'registerSingleton' || name === 'registerBean') this.register(on, call);
    else if (ADDS_UNSEEN.test(name)) on.unseen ??= `${name}() may add beans`;
    else if (SETS_PROFILES.test(name))
      on.profiles.push(...args.flatMap((expr) => constantOf({ expr, owner: this.owner })?.toString() ?? []));
    on.isStarted ||= name === 'run' || name === 'refresh';
    return /^getBeans?(?!Factory)/.test(name) ? undefined : on;
  }

  /** A method of the same class is followed. Any other may add to a context that has not started yet. */
  private passOn(
    { on, name, args }: Expr & { kind: 'call' },
    passed: (Start | undefined)[],
    arms: Start['arms'],
  ): Start | undefined {
    const method =
      on && on.kind !== 'this'
        ? undefined
        : this.owner.facts.methods.find((each) => each.name === name && each.parameters.length === args.length);
    const body = method && !this.entered.has(method) ? this.owner.bodyOf(method) : null;
    if (!method || !body) {
      for (const start of passed)
        if (start && !start.isStarted && start.place === 'alone') start.unseen ??= `${name}() gets the context before it starts`;
      return undefined;
    }
    this.entered.add(method);
    for (const [index, parameter] of method.parameters.entries()) this.bind(parameter.name, passed[index]);
    this.read(body, arms);
    return method.returns && CONTEXT.test(method.returns.name) ? passed.find(Boolean) : undefined;
  }

  private adopt(child: Start, parent: Start | undefined): void {
    let above = parent ?? null;
    while (above && above !== child) above = above.parent;
    if (parent && !above) child.parent = parent;
    else child.unseen ??= 'its parent context is decided at run time';
  }

  private read(expr: Expr, arms: Start['arms']): Start | undefined {
    if (expr.kind === 'call') return this.call(expr, arms);
    if (expr.kind === 'choice') {
      this.read(expr.test, arms);
      return expr.arms.map((arm) => this.read(arm, new Map(arms).set(expr, arm)))[0];
    }
    const given = partsOf(expr).map((part) => this.read(part, arms));
    if (expr.kind === 'local') this.locals.set(expr.name, expr);
    if (expr.kind === 'local' || expr.kind === 'assign')
      this.bind(expr.kind === 'local' ? expr.name : variableOf(expr.to), given[0]);
    if (expr.kind !== 'new') return expr.kind === 'cast' ? given[0] : this.contexts.get(variableOf(expr) ?? '');
    const { name, declaration } = resolveType(expr.type, scopeOf(this.owner));
    if (name === 'ContextLoaderListener' && given[0]) given[0].place = 'root';
    if (declaration || !CONTEXT.test(name)) return READER.test(name) ? given[0] : undefined;
    const start = this.open(name, expr, arms);
    start.parent = given.find(Boolean) ?? null;
    this.addSources(
      start,
      expr.args.filter((_, index) => !given[index]),
    );
    start.isStarted = start.kind !== 'boot' && expr.args.some((_, index) => !given[index]);
    return start;
  }
}

export function startsInCode(codebase: Codebase): Start[] {
  return codebase
    .filesWhere((text) => STARTS_CONTEXT.test(text) && text.includes('org.springframework'))
    .flatMap((file) => file.allClasses().flatMap((owner) => new StartReader(owner).starts));
}
