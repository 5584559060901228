// The `when…` methods of a binding, under their names in version 6 and since.
import type { Slot } from '../../typescript/evaluate/values';
import { classOf, siteKey, type Ancestors, type Constraint, type Request } from '../registry/registrations';
import { labelOf, type Token } from '../registry/tokens';
import { NAME, verdictOf } from './predicates';

type Ancestor = Ancestors['chain'][number];
/** `rest` starts with that ancestor. */
type Test = (ancestor: Ancestor, rest: Ancestors) => boolean | undefined;

function hasTag(request: Request | null, key: Token, value: Token): boolean | undefined {
  if (!request || key.key === null || request.tags?.has(null)) return undefined;
  const given = request.tags?.get(key.key);
  if (!given) return false;
  return given.key === null || value.key === null ? undefined : given.key === value.key;
}

function testOf(kind: string, [first, second]: [Token, Token], predicate: Slot | undefined): Test {
  if (kind === 'Named') return ({ request }) => hasTag(request, NAME, first);
  if (kind === 'Tagged') return ({ request }) => hasTag(request, first, second);
  if (kind !== 'Is') return (_ancestor, rest) => verdictOf(predicate, rest);
  if (first.key === null) return () => undefined;
  return ({ registration }) => registration.token.key === first.key || classOf(registration) === first.key;
}

function anyAncestor(test: Test, { chain, whole }: Ancestors, nearest: number): boolean | undefined {
  const verdicts = chain.slice(0, nearest).map((each, index) => test(each, { chain: chain.slice(index), whole }));
  return verdicts.includes(true) || ((whole || chain.length >= nearest) && !verdicts.includes(undefined) ? false : undefined);
}

function acceptorOf(method: string, labels: [Token, Token], predicate: Slot | undefined): Constraint['accepts'] {
  const [, whose = '', kind = ''] =
    /^when(Target|Parent|NoParent|AnyAncestor|NoAncestor)?(.*)$/.exec(method.replace('InjectedInto', 'ParentIs')) ?? [];
  if (kind === 'Default' || kind === 'IsDefault') return ({ tags }) => !tags || tags.size === 0;
  if (whose === '' || whose === 'Target') {
    const [key, value] = kind === 'Named' ? [NAME, labels[0]] : labels;
    if (kind === 'Named' || kind === 'Tagged') return (request) => hasTag(request, key, value);
    return (request, ancestors) => verdictOf(predicate, ancestors, request);
  }
  const test = testOf(kind, labels, predicate);
  return (_request, ancestors) => {
    const verdict = anyAncestor(test, ancestors, whose.endsWith('Parent') ? 1 : Infinity);
    return verdict !== undefined && whose.startsWith('No') ? !verdict : verdict;
  };
}

export function constraintOf(method: string, args: Slot[]): Constraint {
  const labels = args.map(labelOf);
  const text = `${method}(${labels.map(({ name }) => name).join(', ')})`;
  const isWritten = args[0]?.value.kind === 'function' || labels.some(({ key }) => key === null);
  return {
    text: isWritten ? `${text} at ${args[0] ? siteKey(args[0].site) : ''}` : text,
    accepts: acceptorOf(method, [labelOf(args[0]), labelOf(args[1])], args[0]),
  };
}
