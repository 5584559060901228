// The `when…` methods of a binding, under their names in version 6 and since.
import type { Slot } from '../../typescript/evaluate/values';
import { classOf, type Ancestors, type Constraint, type Request } from '../registry/registrations';
import { labelOf, namedToken, type Token } from '../registry/tokens';

/** A name is a tag with this key. */
export const NAME = namedToken('named');

type Ancestor = Ancestors['chain'][number];
type Test = (ancestor: Ancestor) => boolean | undefined;

function hasTag(request: Request | null, key: Token, value: Token): boolean | undefined {
  if (!request || key.key === null || request.tags?.has(null)) return undefined;
  const given = request.tags?.get(key.key);
  if (!given) return false;
  return given.key === null || value.key === null ? undefined : given.key === value.key;
}

function testOf(kind: string, [first, second]: [Token, Token]): Test {
  if (kind === 'Named') return ({ request }) => hasTag(request, NAME, first);
  if (kind === 'Tagged') return ({ request }) => hasTag(request, first, second);
  if (kind !== 'Is' || first.key === null) return () => undefined;
  return ({ registration }) => registration.token.key === first.key || classOf(registration) === first.key;
}

function anyAncestor(test: Test, { chain, whole }: Ancestors): boolean | undefined {
  const verdicts = chain.map(test);
  return verdicts.includes(true) || (whole && !verdicts.includes(undefined) ? false : undefined);
}

function acceptorOf(method: string, labels: [Token, Token]): Constraint['accepts'] {
  const [, whose = '', kind = ''] =
    /^when(Target|Parent|NoParent|AnyAncestor|NoAncestor)?(.*)$/.exec(method.replace('InjectedInto', 'ParentIs')) ?? [];
  if (kind === 'Default' || kind === 'IsDefault') return ({ tags }) => !tags || tags.size === 0;
  if (whose === '' || whose === 'Target') {
    const [key, value] = kind === 'Named' ? [NAME, labels[0]] : labels;
    return kind === 'Named' || kind === 'Tagged' ? (request) => hasTag(request, key, value) : () => undefined;
  }
  const test = testOf(kind, labels);
  return (_request, ancestors) => {
    const parent = { chain: ancestors.chain.slice(0, 1), whole: ancestors.whole || ancestors.chain.length > 0 };
    const verdict = anyAncestor(test, whose.endsWith('Parent') ? parent : ancestors);
    return verdict !== undefined && whose.startsWith('No') ? !verdict : verdict;
  };
}

export function constraintOf(method: string, args: Slot[]): Constraint {
  const labels = args.map(labelOf);
  const text = `${method}(${labels.map(({ name }) => name).join(', ')})`;
  const isWritten = method === 'when' || labels.some(({ key }) => key === null);
  return {
    text: isWritten ? `${text} at ${args[0]?.site.expr.pos ?? 0}` : text,
    accepts: acceptorOf(method, [labelOf(args[0]), labelOf(args[1])]),
  };
}
