import fc from 'fast-check';
import { expect, test } from 'vitest';
import { predictFiles, runForReal, withImports } from '../support/library-programs.mjs';

const BEANS = 5;
const index = fc.nat(BEANS - 1);

/** Each bean needs only later ones, and the containers are a root, two children and a grandchild. */
const wiring = fc.record({
  beans: fc.array(
    fc.record({
      needs: fc.uniqueArray(index, { maxLength: 3 }),
      scope: fc.nat(3),
      form: fc.constantFrom('class', 'class', 'class', 'factory', 'alias'),
      places: fc.constantFrom([0], [0], [0], [0], [0, 1], [0, 3], [1, 2], [0, 0]),
    }),
    { minLength: BEANS, maxLength: BEANS },
  ),
  asks: fc.array(fc.tuple(fc.nat(3), index), { minLength: 2, maxLength: 6 }),
  strict: fc.boolean(),
});

const DIALECTS = {
  inversify: {
    declare: (name, needs) =>
      `@injectable() class ${name} { constructor(${needs.map((each) => `@inject('${each}') ${each}`)}) {} }`,
    root: () => 'new Container()',
    child: (parent) => `new Container({ parent: ${parent} })`,
    scopes: ['.inSingletonScope()', '', '.inRequestScope()', '.inSingletonScope()'],
    class: (token, name, scope) => `bind('${token}').to(${name})${scope}`,
    factory: (token, needs, scope) =>
      `bind('${token}').toDynamicValue((c) => [${needs.map((each) => `c.get('${each}')`)}].push(made('${token}')))${scope}`,
    alias: (token, target) => `bind('${token}').toService('${target}')`,
    get: 'get',
  },
  tsyringe: {
    declare: (name, needs) => DIALECTS.inversify.declare(name, needs),
    root: () => 'container',
    child: (parent) => `${parent}.createChildContainer()`,
    scopes: ['Singleton', 'Transient', 'ResolutionScoped', 'ContainerScoped'],
    class: (token, name, scope) => `register('${token}', { useClass: ${name} }, { lifecycle: Lifecycle.${scope} })`,
    factory: (token, needs, scope) => {
      const caching = { Singleton: 'instanceCachingFactory', ContainerScoped: 'instancePerContainerCachingFactory' }[scope] ?? '';
      return `register('${token}', { useFactory: ${caching}((c) => [${needs.map((each) => `c.resolve('${each}')`)}].push(made('${token}'))) })`;
    },
    alias: (token, target) => `register('${token}', { useToken: '${target}' })`,
    get: 'resolve',
  },
  awilix: {
    declare: (name, needs) => `class ${name} { constructor({ ${needs} }) {} }`,
    root: (strict) => `createContainer({ strict: ${strict} })`,
    child: (parent) => `${parent}.createScope()`,
    scopes: ['.singleton()', '', '.scoped()', '.scoped()'],
    class: (token, name, scope) => `register({ ${token}: asClass(${name})${scope} })`,
    factory: (token, needs, scope) => `register({ ${token}: asFunction(({ ${needs} }) => [made('${token}')])${scope} })`,
    alias: (token, target) => `register({ ${token}: aliasTo('${target}') })`,
    get: 'resolve',
  },
};

function sourceOf(dialect, { beans, asks, strict }) {
  const needsOf = (at) => beans[at].needs.filter((each) => each > at).map((each) => `t${each}`);
  const registrations = (place) =>
    beans.flatMap(({ form, scope, places }, at) =>
      places.flatMap((each, copy) => {
        const [token, needs, lifetime] = [`t${at}`, needsOf(at), dialect.scopes[(scope + copy) % 4]];
        if (each !== place) return [];
        if (form === 'alias' && needs.length > 0) return `c${place}.${dialect.alias(token, needs[0])};`;
        return `c${place}.${form === 'factory' ? dialect.factory(token, needs, lifetime) : dialect.class(token, `B${at}`, lifetime)};`;
      }),
    );
  const makers = [dialect.root(strict), ...['c0', 'c0', 'c1'].map(dialect.child)];
  return [
    ...beans.map((_, at) => dialect.declare(`B${at}`, needsOf(at))),
    ...makers.flatMap((maker, place) => [`const c${place} = ${maker};`, ...registrations(place)]),
    ...asks.map(([place, at]) => `c${place}.${dialect.get}('t${at}');`),
  ].join('\n');
}

test.each(Object.keys(DIALECTS))(
  'on random wirings a dry run counts what real %s builds, and says so where that throws',
  async (library) => {
    const outcomes = { ran: 0, threw: 0 };
    await fc.assert(
      fc.asyncProperty(wiring, async (each) => {
        const source = withImports(library, sourceOf(DIALECTS[library], each));
        const [report, real] = [await predictFiles({ 'main.ts': source }), await runForReal(source)];
        outcomes[real.error ? 'threw' : 'ran'] += 1;
        const said = `${source}\n${real.error}`;
        expect(
          report.caveats.some(({ message }) => /would fail|strict mode throws/.test(message)),
          said,
        ).toBe(real.error !== null);
        if (real.error)
          expect(report.warnings.some((text) => text.startsWith('error')) || report.gaps.length > 0, said).toBe(true);
        else expect(report.counts, said).toEqual(real.counts);
      }),
      { seed: 6, numRuns: 150 },
    );
    expect(Math.min(outcomes.ran, outcomes.threw)).toBeGreaterThan(10);
  },
);
