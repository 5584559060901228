// Containers that one uncalled function puts on its argument for others to read, as middleware does with `req.scope`.
import { entryOf } from '../../model/collections';
import type { FunctionValue, Site, Value } from '../evaluate/values';
import { namesIn, type Expr, type FunctionFacts } from '../facts';
import { someExpression, statementsIn, walkStatements } from '../walk';
import type { ImportGraph } from './import-graph';
import { rootOf } from './mentions';
import type { Relevance } from './relevance';

export class Middleware {
  /** By the path below an argument, and by the code that assigns. */
  private readonly hung = new Map<string, Map<Expr, { file: string; value: Value }>>();
  /** The last names of those paths. */
  private readonly names = new Set<string>();

  constructor(
    private readonly relevance: Relevance,
    private readonly imports: ImportGraph,
    private readonly opensScope: (expr: Expr) => boolean,
  ) {}

  hang(path: string, value: Value, { env, expr }: Site): void {
    if (this.relevance.handles.has(value))
      entryOf(this.hung, path, () => new Map()).set(expr, { file: env.module.file.path, value });
  }

  /** Nothing where several could be meant, or where the two files are not seen to be of one application. */
  at(path: string, { env }: Site): Value | undefined {
    const all = this.hung.get(path)?.values() ?? [];
    const [only, other] = [...all].filter(({ file }) => this.imports.runTogether(file, env.module.file.path));
    return other ? undefined : only?.value;
  }

  /** Registering on a new scope gives that scope again. */
  private givesScope(expr: Expr): boolean {
    if (this.opensScope(expr)) return true;
    if (expr.kind !== 'call' || expr.callee.kind !== 'member') return false;
    return this.relevance.words.has(expr.callee.name) && this.givesScope(expr.callee.of);
  }

  /** The members of its parameters to which a function assigns a new scope, or a name that is not its own. */
  private assignmentsIn({ parameters, body }: FunctionFacts): { member: string; name: string | null }[] {
    const own = new Set(parameters.flatMap(({ target }) => namesIn(target)));
    const locals = new Map<unknown, Expr | null>();
    for (const each of statementsIn(body)) if (each.kind === 'declare') locals.set(each.target, each.value);
    const found: { member: string; name: string | null }[] = [];
    walkStatements(body, (expr) => {
      if (expr.kind !== 'assign' || expr.target.kind !== 'member') return;
      const root = rootOf(expr.target);
      if (root.kind !== 'name' || !own.has(root.name)) return;
      const value = expr.value.kind === 'name' && locals.has(expr.value.name) ? locals.get(expr.value.name) : expr.value;
      if (value?.kind === 'name') found.push({ member: expr.target.name, name: value.name });
      else if (value && this.givesScope(value)) found.push({ member: expr.target.name, name: null });
    });
    return found;
  }

  /** Whether a function puts a container on an argument. Ask this of every function before `isReadBy`. */
  isOpenedBy(code: FunctionValue): boolean {
    const { facts, env } = code;
    if (!this.relevance.assignsToParameter(code)) return false;
    const isContainer = (name: string): boolean => {
      const value = this.relevance.valueNamed(name, env);
      return value !== undefined && this.relevance.handles.has(value);
    };
    const assigned = env.module.file.skim(facts, (each) => this.assignmentsIn(each));
    const hanging = assigned.filter(({ name }) => name === null || isContainer(name));
    for (const { member } of hanging) this.names.add(member);
    return hanging.length > 0;
  }

  isReadBy({ facts, env }: FunctionValue): boolean {
    if (this.names.size === 0 || facts.parameters.length === 0) return false;
    const names = new Set(this.names);
    const reads = (expr: Expr): boolean => (expr.kind === 'member' || expr.kind === 'name') && names.has(expr.name);
    return env.module.file.skim(facts, ({ body }) => someExpression(body, reads));
  }
}
