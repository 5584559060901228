// One suite in the words of each runner, with the configuration that each needs.
import ts from 'typescript';
import { programOf } from './runner-projects.mjs';

const compilerOptions = { target: 'es2022', experimentalDecorators: true, emitDecoratorMetadata: true, isolatedModules: true };

/** The two tests take turns job by job, so neither can end unless both run at once. */
const TAKING_TURNS = `let waiting: (() => void) | undefined;
const turn = () => new Promise<void>((go) => { const other = waiting; waiting = other ? undefined : go; if (other) { other(); go(); } });`;

export const DIALECTS = {
  jest: { head: '', before: 'beforeAll', concurrent: 'it.concurrent' },
  vitest: {
    head: "import { beforeAll, beforeEach, describe, it } from 'vitest';",
    before: 'beforeAll',
    concurrent: 'it.concurrent',
  },
  mocha: { head: '', before: 'before' },
  node: {
    head: "import { before, beforeEach, describe, it } from 'node:test';",
    before: 'before',
    concurrent: 'it',
    options: '{ concurrency: 2 }, ',
  },
};

function suites(dialect) {
  const { head, before, concurrent, options = '' } = DIALECTS[dialect];
  const [test, pause] = concurrent ? [concurrent, ', turn'] : ['it', ''];
  return {
    first: `${head}
describe('jobs', () => {
  ${before}(() => work(1));
  describe('in a row', () => {
    beforeEach(() => work(1));
    it('two', () => work(2));
    it('fails', async () => { await work(3); fail(); });
  });
});`,
    second: `${head}
${TAKING_TURNS}
it('is set up', async () => { if ((globalThis as any).setUp !== 'yes') throw new Error('not set up'); await work(5); });
describe('at once', ${options}() => {
  ${test}('left', () => work(2${pause}));
  ${test}('right', async () => { await work(2${pause}); await work(1); });
});`,
  };
}

/** By file and test, the stores and the jobs that each framework builds. */
export const WORK = {
  'first: ': [1, 1],
  'first: jobs > in a row > two': [2, 3],
  'first: jobs > in a row > fails': [2, 4],
  'second: is set up': [1, 5],
  'second: at once > left': [1, 2],
  'second: at once > right': [2, 3],
};

const MAIN = { main: 'work(2).then(() => work(1)).then(() => console.log("done")).then(fail);' };

const jest = (transform, more) => ({
  'jest.config.json': {
    transform: { '\\.[jt]s$': transform },
    setupFiles: ['./setup.cjs'],
    cacheDirectory: '<rootDir>/cache',
    testTimeout: 100_000,
    ...more,
  },
});
const SWC = [
  '@swc/jest',
  {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
  },
];
const BABEL = {
  presets: ['@babel/preset-typescript'],
  plugins: [
    'babel-plugin-transform-typescript-metadata',
    ['@babel/plugin-proposal-decorators', { legacy: true }],
    '@babel/plugin-transform-modules-commonjs',
  ],
};
const VITEST = {
  'vitest.config.mjs':
    "export default { cacheDir: 'cache', test: { setupFiles: ['./setup.cjs'], maxWorkers: 2, testTimeout: 100000, hookTimeout: 100000 } };",
};
const MOCHA = { '.mocharc.json': { require: ['./setup.cjs'], timeout: 100_000 } };

/** Jest's CommonJS mode loads Inversify 8 only if it is told to transform it. */
export const SETUPS = {
  node: { command: 'node main.js', compiled: true, type: 'module' },
  tsx: { command: 'tsx main.ts' },
  'tsx with ES modules': { command: 'tsx main.ts', type: 'module' },
  'ts-node': { command: 'ts-node --transpile-only main.ts' },
  'node --test': {
    dialect: 'node',
    command: 'node --require ./setup.cjs --test --test-reporter=tap first.test.js second.test.js',
    compiled: true,
  },
  'Jest with ts-jest': {
    dialect: 'jest',
    command: 'jest --runInBand',
    inversify: 'inversify7',
    files: jest('ts-jest', { transform: { '\\.ts$': 'ts-jest' } }),
  },
  'Jest with SWC': { dialect: 'jest', command: 'jest --runInBand', inversify: 'inversify6', files: jest(SWC) },
  'Jest with Babel': {
    dialect: 'jest',
    command: 'jest --runInBand',
    files: jest(['babel-jest', BABEL], { transformIgnorePatterns: ['node_modules/(?!@?inversify)'] }),
  },
  'Vitest with threads': {
    dialect: 'vitest',
    command: 'vitest run --pool=threads --reporter=tap-flat',
    type: 'module',
    files: VITEST,
  },
  'Vitest with forks': {
    dialect: 'vitest',
    command: 'vitest run --pool=forks --reporter=tap-flat',
    type: 'module',
    files: VITEST,
  },
  Mocha: { dialect: 'mocha', command: 'mocha first.test.js second.test.js', compiled: true, type: 'module', files: MOCHA },
  'Mocha in parallel': {
    dialect: 'mocha',
    command: 'mocha --parallel --jobs 2 first.test.js second.test.js',
    compiled: true,
    files: MOCHA,
  },
};

/** `bodies` has the text that follows the program in each file. */
export function filesFor(
  { dialect, command, compiled, type = 'commonjs', inversify = 'inversify', files },
  bodies = dialect ? suites(dialect) : MAIN,
) {
  const program = programOf('five-frameworks.ts').replace("'inversify'", `'${inversify}'`);
  const options = { ...compilerOptions, module: type === 'module' ? 'esnext' : 'commonjs' };
  const sources = Object.entries(bodies).map(([name, suite]) => [
    `${name}${dialect ? '.test' : ''}.${compiled ? 'js' : 'ts'}`,
    compiled
      ? ts.transpileModule(program + suite, { compilerOptions: { ...options, alwaysStrict: true } }).outputText
      : program + suite,
  ]);
  return {
    'package.json': { type, scripts: { test: `NODE_OPTIONS=--max-old-space-size=2048 ${command}` } },
    'tsconfig.json': { compilerOptions: options },
    'setup.cjs': "globalThis.setUp = 'yes';",
    ...Object.fromEntries(sources),
    ...files,
  };
}
