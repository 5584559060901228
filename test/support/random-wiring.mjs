// Random Nest applications, as source text.
import fc from 'fast-check';

const MODULES = 4;
const SCOPES = ['DEFAULT', 'DEFAULT', 'DEFAULT', 'REQUEST', 'TRANSIENT'];

const provider = fc.record({
  module: fc.nat(MODULES - 1),
  scope: fc.constantFrom(...SCOPES),
  form: fc.constantFrom('class', 'class', 'property', 'factory'),
  needs: fc.uniqueArray(fc.nat(20), { maxLength: 3 }),
  needsRequest: fc.constantFrom(false, false, false, false, false, true),
  exported: fc.constantFrom(true, true, true, true, true, false),
});
const module = fc.record({ global: fc.boolean(), imports: fc.subarray([0, 1, 2], { minLength: 1 }), reexports: fc.boolean() });

export const randomWiring = fc.record({
  providers: fc.array(provider, { minLength: 2, maxLength: 8 }),
  modules: fc.array(module, { minLength: MODULES, maxLength: MODULES }),
});

/** A provider needs only earlier ones and a module imports only earlier ones, so there is no cycle. Some needs are out of sight. */
export function sourceOf({ providers, modules }) {
  const entries = providers.map(({ scope, form, needs, needsRequest }, index) => {
    const tokens = [...new Set(index === 0 ? [] : needs.map((need) => `P${need % index}`)), ...(needsRequest ? ['REQUEST'] : [])];
    const members =
      form === 'property'
        ? tokens.map((token) => `@Inject(${token}) d${token}: any;`).join(' ')
        : `constructor(${tokens.map((token) => `@Inject(${token}) d${token}: any`)}) {}`;
    if (form !== 'factory') return [`@Injectable({ scope: Scope.${scope} }) export class P${index} { ${members} }`, `P${index}`];
    return [
      `export class P${index} {}`,
      `{ provide: P${index}, scope: Scope.${scope}, inject: [${tokens}], useFactory: () => new P${index}() }`,
    ];
  });
  const declared = modules.map(({ global, imports, reexports }, index) => {
    const own = providers.flatMap((each, at) => (each.module === index ? at : []));
    const imported = imports.filter((other) => other < index).map((other) => `M${other}`);
    const exported = [...own.filter((at) => providers[at].exported).map((at) => `P${at}`), ...(reexports ? imported : [])];
    return `${global ? '@Global() ' : ''}@Module({ imports: [${imported}], providers: [${own.map((at) => entries[at][1])}], exports: [${exported}] }) class M${index} {}`;
  });
  return `import { Global, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { NestFactory, REQUEST } from '@nestjs/core';
${entries.map(([declaration]) => declaration).join('\n')}
${declared.join('\n')}
@Module({ imports: [${modules.map((_, index) => `M${index}`)}] }) class AppModule {}
export const start = () => NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false });
`;
}
