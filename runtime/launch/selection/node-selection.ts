import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryOf } from '../../../analyzer/model/collections';
import { escapeRegExp } from '../../../analyzer/model/words';
import { isBuiltFrom, reportNodeTests, steer, steerJest, steerMocha, steerNodeTest, steerVitest, type Plan } from './steering';
import type { ChosenFile, SelectedRun, TestName, TestResult } from './tests';

type Reported = Omit<TestResult, 'countedAs' | 'file'> & { file?: string };

/** Of Jest's `--json`, which Vitest also writes. */
interface JsonReport {
  testResults: {
    name: string;
    status: string;
    message?: string;
    assertionResults: {
      ancestorTitles: string[];
      title: string;
      status: string;
      duration?: number | null;
      failureMessages?: string[] | null;
    }[];
  }[];
}

const real = (file: string): string => (existsSync(file) ? realpathSync(file) : file);
const sourceOf = ({ name, pattern }: TestName): string => pattern ?? escapeRegExp(name);

function namesOf(chosen: ChosenFile[]): Plan['names'] {
  // One pattern serves all files, so with a whole file among them it would have to let everything through.
  if (chosen.some(({ tests }) => tests === null)) return null;
  const paths = chosen.flatMap(({ tests }) => tests ?? []);
  const full = paths.map((path) => path.map(sourceOf).join(' (?:> )?') + (path.at(-1)?.isSuite ? ' [^]*' : ''));
  const own = paths.flatMap((path) => path.slice(-1)).map((test) => (test.isSuite ? '[^]*' : sourceOf(test)));
  // No argument can hold a null character.
  const either = (patterns: string[]): string => `^ ?(?:${patterns.join('|')})$`.replaceAll('\0', '\\x00');
  return { full: either(full), own: either(own) };
}

function fromJson({ testResults }: JsonReport): Reported[] {
  return testResults.flatMap(({ name: file, status, message, assertionResults }) => {
    const tests = assertionResults.map((test): Reported => ({
      file,
      path: [...test.ancestorTitles.filter(Boolean), test.title],
      outcome: test.status === 'passed' || test.status === 'failed' ? test.status : 'skipped',
      message: test.failureMessages?.join('\n\n'),
      ms: test.duration ?? undefined,
    }));
    const isBroken = status === 'failed' && !tests.some(({ outcome }) => outcome === 'failed');
    return isBroken ? [...tests, { file, path: [], outcome: 'broken' as const, message }] : tests;
  });
}

/** What a killed runner left half written is no result. */
function parsed<T>(text: string, read: (value: never) => T[]): T[] {
  try {
    return read(JSON.parse(text) as never);
  } catch {
    return [];
  }
}

function resultsIn(folder: string, files: string[]): TestResult[] {
  const sources = new Map<string, string | undefined>(files.map((file) => [real(file), file]));
  const known = [...sources];
  const reported = readdirSync(folder)
    .filter((name) => name.startsWith('results-'))
    .flatMap((name) => {
      const text = readFileSync(join(folder, name), 'utf8');
      return name.endsWith('.json')
        ? parsed(text, fromJson)
        : text.split('\n').flatMap((line) => parsed(line, (one: Reported) => [one]));
    });
  return reported.flatMap((result) => {
    const ran = real(result.file ?? '');
    const file = entryOf(sources, ran, () => known.find(([source]) => isBuiltFrom(ran, source))?.[1]);
    return file === undefined ? [] : { ...result, file, countedAs: result.path.join(' > ') };
  });
}

/** With `isAll` nothing is narrowed, and `chosen` only says which files have results. `folder` is an empty one for this run. */
export function selectOnNode(text: string, chosen: ChosenFile[], isAll: boolean, folder: string, probes: string): SelectedRun {
  const files = chosen.map(({ file }) => file);
  const plan: Plan = {
    files: isAll ? null : files.map(real),
    names: isAll ? null : namesOf(chosen),
    hasSubtests: chosen.some(({ tests }) => tests?.flat().some(({ hasSubtests }) => hasSubtests)),
    folder,
  };
  const runners = Object.entries({ jest: steerJest, vitest: steerVitest, mocha: steerMocha, node: steerNodeTest });
  const scripts = {
    'preload.cjs': `require(${JSON.stringify(probes)});
      (${String(steer)})(${JSON.stringify(plan)}, require, ${String(isBuiltFrom)}, {
        ${runners.map(([name, code]) => `${name}: ${String(code)}`).join(',\n')}
      });`,
    // Jest 30 wants paths, and earlier versions objects. Each passes over the other kind.
    'jest-filter.cjs': `module.exports = async (all) => ({
      filtered: all
        .filter((ran) => ${JSON.stringify(plan.files)}.some((source) => (${String(isBuiltFrom)})(ran, source)))
        .flatMap((test) => [test, { test }]),
    });`,
    'node-reporter.cjs': `module.exports = ${String(reportNodeTests)};`,
  };
  for (const [name, script] of Object.entries(scripts)) writeFileSync(join(folder, name), script);
  return { text, env: {}, preload: join(folder, 'preload.cjs'), results: () => resultsIn(folder, files) };
}
