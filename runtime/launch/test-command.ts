import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export interface TestCommand {
  /** For a shell. */
  text: string;
  cwd: string;
}

const LOCK_FILES = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['package-lock.json', 'npm'],
] as const;
/** The last is what `npm init` writes. */
const NO_TESTS = /^\s*$|no test specified/;

function foldersUp(start: string, root: string): string[] {
  const folders = [start];
  for (let folder = start; folder !== root && dirname(folder) !== folder; folder = dirname(folder)) folders.push(dirname(folder));
  return folders;
}

function testScriptIn(folder: string): string | undefined {
  try {
    const { scripts = {} } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').trimStart()) as {
      scripts?: Record<string, string>;
    };
    return ['test', 'test:e2e', 'test:unit'].find((name) => !NO_TESTS.test(scripts[name] ?? ''));
  } catch {
    return undefined;
  }
}

/** The test script of the nearest package that has one, looking from each of `starts` up to `root`, run by the project's own package manager. */
export function findTestCommand(starts: string[], root: string): TestCommand | null {
  for (const cwd of [...starts, root].flatMap((start) => foldersUp(start, root))) {
    const script = testScriptIn(cwd);
    if (script === undefined) continue;
    const [, manager = 'npm'] =
      foldersUp(cwd, root).flatMap((folder) => LOCK_FILES.filter(([name]) => existsSync(join(folder, name))))[0] ?? [];
    return { text: script === 'test' ? `${manager} test` : `${manager} run ${script}`, cwd };
  }
  return null;
}
