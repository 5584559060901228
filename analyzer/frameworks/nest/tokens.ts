import { memoized } from '../../model/collections';
import { resultOf } from '../../typescript/evaluate/calls';
import { classNameOf } from '../../typescript/evaluate/lineage';
import { mapOptions, type LibraryValue, type Site, type Value } from '../../typescript/evaluate/values';
import { printExpr } from '../../typescript/print';
import { isNestCall } from './library';

export interface Token {
  /** Equal for equal tokens. */
  key: unknown;
  name: string;
  value: Value;
}

const forwarded = memoized(({ args, site }: LibraryValue): Value | undefined =>
  args?.[0] && site ? resultOf(args[0].value, [], site) : undefined,
);

export function isForwardRef(value: Value): boolean {
  return isNestCall(value, 'forwardRef');
}

export function throughForwardRef(value: Value): Value {
  return mapOptions(value, (option) => (isNestCall(option, 'forwardRef') ? forwarded(option) : undefined) ?? option);
}

function nameOf(value: Value): string | null {
  switch (value.kind) {
    case 'literal':
      return String(value.value);
    case 'symbol':
      return value.description;
    case 'class':
      return classNameOf(value);
    case 'type':
      return value.name;
    case 'library':
      return libraryName(value);
    default:
      return null;
  }
}

/**
 * Libraries pair a decorator with a function that gives its token: `InjectRepository(User)` and
 * `getRepositoryToken(User)`. Both come out as "Repository(User)".
 */
function libraryName({ name, of, args }: LibraryValue): string {
  if (!of) return name;
  if (!args) return `${of.args ? `${of.name}(…)` : libraryName(of)}.${name}`;
  const stem = libraryName(of).replace(/^Inject(\w+)$|^get(\w+)Token$/, '$1$2');
  const texts = args.map(({ value, site }) => nameOf(value) ?? printExpr(site.expr));
  return texts.length > 0 ? `${stem}(${texts.join(', ')})` : stem;
}

function keyOf(value: Value): unknown {
  if (value.kind === 'literal') return `text ${String(value.value)}`;
  if (value.kind === 'symbol' && value.registered) return `symbol ${value.description}`;
  if (value.kind !== 'library') return value;
  // `registerAs('db', …).KEY` and its like are told apart by the value that they are read from.
  return value.of?.args && !value.args ? value : `library ${value.package} ${libraryName(value)}`;
}

export function tokenOf(value: Value, site: Site): Token {
  const written = value.kind === 'library' && value.of?.args && !value.args && site.expr.kind === 'member';
  return { key: keyOf(value), name: (written ? null : nameOf(value)) ?? printExpr(site.expr), value };
}

export const REQUEST_KEY = 'text REQUEST';
export const INQUIRER_KEY = 'text INQUIRER';
