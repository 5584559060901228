// Which definitions of one class are copies of each other by accident, and not two beans that were meant.
import { everyExpr } from '../../java/walk';
import { groupBy, memoized } from '../../model/collections';
import { allPointsOf, type Application } from './application';
import { lineOf, type Definition } from './definition';
import { yields } from './registry';

/** Whether the definition gives its instance nothing but other beans, found as autowiring would find them. */
function isUnconfigured({ making, qualifiers }: Definition): boolean {
  if (qualifiers.length > 0) return false;
  if (making.kind === 'xml')
    return (
      making.bean.values.every(({ texts }) => texts.length === 0) &&
      !making.bean.isInner &&
      !making.bean.attributes.has('factory-method')
    );
  if (making.kind !== 'method') return making.kind === 'constructor';
  const { method, products } = making;
  const body = method.owner.bodyOf(method.facts);
  const isPlain =
    body !== null &&
    everyExpr(body).every((expr) => ['sequence', 'return', 'local', 'name'].includes(expr.kind) || products.includes(expr));
  const names = products
    .flatMap((product) => (product.kind === 'new' ? product.args : []))
    .map((arg) => (arg.kind === 'name' ? arg.name : ''));
  const { parameters } = method.facts;
  return (
    products.length === 1 &&
    isPlain &&
    names.every((name) => parameters.some((each) => each.name === name && each.annotations.length === 0))
  );
}

/** Contexts side by side are kept apart on purpose. Of two definitions with one name in one context, Spring keeps one. */
function inOneLine(definitions: Definition[]): Definition[] {
  const sees = (a: Definition, b: Definition): boolean => lineOf(a.context).includes(b.context);
  const isBeside = (a: Definition, b: Definition): boolean =>
    (a.name !== b.name || a.context !== b.context) && (sees(a, b) || sees(b, a));
  return definitions.filter((one) => definitions.some((other) => isBeside(one, other)));
}

const qualifiersIn = memoized(
  ({ definitions }: Application) =>
    new Set(definitions.flatMap(allPointsOf).flatMap(({ qualifiers }) => qualifiers.map(({ value }) => value ?? ''))),
);

/** Definitions of one class with equal keys could stand in for each other. */
export const copyKeysIn = memoized((application: Application): Map<Definition, string> => {
  const keys = new Map<Definition, string>();
  const built = application.definitions.filter(({ built: type, context }) => type?.declaration && context.isStarted);
  for (const group of groupBy(built, ({ built: type }) => type?.declaration).values()) {
    const plain = group.length > 1 ? inOneLine(group.filter((each) => !yields(each) && isUnconfigured(each))) : [];
    if (plain.length < 2) continue;
    const isComponent = plain.some(({ making }) => making.kind === 'constructor');
    const files = new Set(plain.map(({ registration, context }) => `${context.name} ${registration.file}`));
    const isAskedByName = (): boolean => plain.some(({ name }) => qualifiersIn(application).has(name));
    // Two that are declared side by side, or told apart by qualifiers, are meant.
    if (!isComponent && (files.size === 1 || isAskedByName())) continue;
    for (const definition of plain) {
      const wiring = allPointsOf(definition).flatMap((point) =>
        application.match(definition, point).possible.map(({ name }) => name),
      );
      keys.set(definition, [...new Set(wiring)].sort().join());
    }
  }
  return keys;
});
