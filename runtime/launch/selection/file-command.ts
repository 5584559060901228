// Which command runs a given test file.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { findTestCommand, foldersUp, packageManagerOf, type TestCommand } from '../test-command';

const RUNNERS = [
  { name: 'vitest', imported: /['"]vitest['"]/, called: /\bvitest\b/, alone: 'npx --no -- vitest run' },
  { name: 'jest', imported: /['"]@jest\/globals['"]|\bjest\.\w+\(/, called: /\bjest\b/, alone: 'npx --no -- jest' },
  { name: 'mocha', imported: /['"]mocha['"]/, called: /\b_?mocha\b/, alone: 'npx --no -- mocha --recursive' },
  { name: 'node', imported: /['"]node:test['"]/, called: /--test\b/, alone: 'node --test' },
];
/** Such a name needs no quotes. */
const TEST_SCRIPT = /^(?:test|e2e)(?:[:-][\w.]+)*$/;
/** These wait for a person, or rewrite files. */
const NOT_FOR_A_RUN = /watch|debug|update|\bui\b|\bdev\b/;

interface Manifest {
  scripts?: Record<string, unknown>;
  dependencies?: object;
  devDependencies?: object;
}

function manifestIn(folder: string): Manifest {
  try {
    return (JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trimStart()) as Manifest | null) ?? {};
  } catch {
    return {};
  }
}

/** `test:e2e` is for `app.e2e-spec.ts`, and `test:vitest` for a file that imports Vitest where `test` calls Jest. */
function scriptFor(path: string, source: string, { scripts = {} }: Manifest): string | undefined {
  const words = new Set(path.toLowerCase().split(/[^a-z\d]+/));
  const own = RUNNERS.find(({ imported }) => imported.test(source));
  const scored = Object.entries(scripts).flatMap(([name, value]) => {
    const text = String(value);
    if (!TEST_SCRIPT.test(name) || NOT_FOR_A_RUN.test(name) || /^\s*$|no test specified/.test(text)) return [];
    const called = RUNNERS.filter((runner) => runner.called.test(text));
    if (own && called.length > 0 && !called.includes(own)) return [];
    const kinds = name.split(/[:-]/).filter((word) => word !== 'test');
    const isNamed = kinds.length > 0 && kinds.every((kind) => words.has(kind));
    if (!isNamed && kinds.length > 0 && called.length === 0) return [];
    return { name, score: isNamed ? 3 : name === 'test' ? 2 : name === 'test:unit' ? 1 : 0 };
  });
  return scored.sort((a, b) => b.score - a.score)[0]?.name;
}

/** `source` is the file's text. Without a script, the runner is the one that the file imports or the package depends on. */
export function commandForFile(file: string, source: string, root: string): TestCommand | null {
  if (file.endsWith('.java')) return findTestCommand([dirname(file)], root);
  const packages = foldersUp(dirname(file), root).filter((folder) => existsSync(join(folder, 'package.json')));
  for (const cwd of packages) {
    const script = scriptFor(relative(cwd, file), source, manifestIn(cwd));
    const manager = packageManagerOf(cwd, root);
    if (script !== undefined) return { text: script === 'test' ? `${manager} test` : `${manager} run ${script}`, cwd };
  }
  const dependencies = packages.map(manifestIn).flatMap((each) => Object.keys({ ...each.dependencies, ...each.devDependencies }));
  const runner = RUNNERS.find(({ imported }) => imported.test(source)) ?? RUNNERS.find(({ name }) => dependencies.includes(name));
  return runner ? { text: runner.alone, cwd: packages[0] ?? root } : null;
}
