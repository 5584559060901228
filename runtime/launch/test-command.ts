import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { jvmTests } from './jvm-test-command';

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

export function foldersUp(start: string, root: string): string[] {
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

export function packageManagerOf(cwd: string, root: string): string {
  const locks = foldersUp(cwd, root).flatMap((folder) => LOCK_FILES.filter(([name]) => existsSync(join(folder, name))));
  return locks[0]?.[1] ?? 'npm';
}

function packageTests(cwd: string, root: string): TestCommand | undefined {
  const script = testScriptIn(cwd);
  if (script === undefined) return undefined;
  const manager = packageManagerOf(cwd, root);
  return { text: script === 'test' ? `${manager} test` : `${manager} run ${script}`, cwd };
}

/** The nearest project with tests, looking from each of `starts` up to `root`, run by its own package manager or build tool. */
export function findTestCommand(starts: string[], root: string): TestCommand | null {
  for (const start of [...starts, root]) {
    const folders = foldersUp(start, root);
    // A Java project often has a package.json for its front end, and the other way round.
    const isInJava = /[/\\]src[/\\]\w+[/\\](?:java|kotlin|resources)(?:[/\\]|$)/.test(start.slice(root.length));
    for (const [at, cwd] of folders.entries()) {
      const [node, jvm] = [packageTests(cwd, root), jvmTests(folders.slice(at))];
      const command = isInJava ? (jvm ?? node) : (node ?? jvm);
      if (command) return command;
    }
  }
  return null;
}
