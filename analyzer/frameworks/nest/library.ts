// The exports of Nest's packages whose behaviour the wiring depends on.
import { ALWAYS, negation } from '../../model/condition';
import { callValue } from '../../typescript/evaluate/calls';
import {
  arrayOf,
  choiceOf,
  itemsOf,
  literal,
  native,
  objectOf,
  Slot,
  UNDEFINED,
  unknown,
  type LibraryValue,
  type Value,
} from '../../typescript/evaluate/values';
import type { LibraryModel } from '../../typescript/linker';
import { printExpr } from '../../typescript/print';
import { configurableModuleBuilder } from './configurable-module';

export const APP_ENHANCERS = new Map([
  ['APP_GUARD', 'guard'],
  ['APP_INTERCEPTOR', 'interceptor'],
  ['APP_PIPE', 'pipe'],
  ['APP_FILTER', 'filter'],
]);

export function isNestPackage(name: string): boolean {
  return name.startsWith('@nestjs/');
}

/** The name of an export of one of Nest's packages, or of a call of one. Any package will do, since a barrel can hide which. */
export function nestName(value: Value | null): string | null {
  return value?.kind === 'library' && isNestPackage(value.package) ? value.name : null;
}

export function isNestCall(value: Value | null, name: string): value is LibraryValue & { args: Slot[] } {
  return nestName(value) === name && value?.kind === 'library' && value.args !== null;
}

function constants(members: Record<string, Value>): Value {
  const table = new Map(Object.entries(members));
  return { kind: 'namespace', member: (name) => table.get(name) ?? unknown(), names: () => [...table.keys()] };
}

const applyDecorators = native((decorators) =>
  native((target, _self, site) => {
    for (const { value } of decorators) callValue(value, target, UNDEFINED, site);
    return UNDEFINED;
  }),
);

/** `ConditionalModule.registerWhen(module, condition)` imports and exports the module if the condition holds at startup. */
const registerWhen = native(([module, test], _self, site) => {
  if (!module || !test) return unknown();
  const when = [
    {
      subject: test.value.kind === 'literal' ? `process.env.${String(test.value.value)}` : `the test of ${printExpr(site.expr)}`,
      holds: true,
    },
  ];
  const list = new Slot(
    module.site,
    choiceOf([
      { when, value: arrayOf([module]) },
      { when: negation(when), value: arrayOf([]) },
    ]),
  );
  const modules: Value = { kind: 'array', items: itemsOf(list), born: ALWAYS };
  const conditional: Value = {
    kind: 'library',
    package: '@nestjs/config',
    name: 'ConditionalModule',
    of: null,
    args: null,
    site,
  };
  return objectOf(site, { module: conditional, imports: modules, exports: modules });
});

const EXPORTS = new Map<string, Value>([
  ...[...APP_ENHANCERS.keys()].map((token): [string, Value] => [token, literal(token)]),
  // GraphQL's and the microservices' CONTEXT and Bull's JOB_REF are other names for REQUEST.
  ...['REQUEST', 'CONTEXT', 'JOB_REF'].map((name): [string, Value] => [name, literal('REQUEST')]),
  ['INQUIRER', literal('INQUIRER')],
  ['Scope', constants({ DEFAULT: literal(0), TRANSIENT: literal(1), REQUEST: literal(2) })],
  [
    'MODULE_METADATA',
    constants({
      IMPORTS: literal('imports'),
      PROVIDERS: literal('providers'),
      CONTROLLERS: literal('controllers'),
      EXPORTS: literal('exports'),
    }),
  ],
  ['applyDecorators', applyDecorators],
  ['mixin', native(([inner]) => inner?.value ?? unknown())],
  ['ConfigurableModuleBuilder', configurableModuleBuilder],
  ['ConditionalModule', constants({ registerWhen })],
]);

export const nestLibrary: LibraryModel = (packageName, name) => (isNestPackage(packageName) ? EXPORTS.get(name) : undefined);
