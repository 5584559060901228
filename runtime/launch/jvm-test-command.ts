import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { TestCommand } from './test-command';

const IS_WINDOWS = process.platform === 'win32';
const GRADLE_SETTINGS = ['settings.gradle', 'settings.gradle.kts'];
const GRADLE_FILES = ['build.gradle', 'build.gradle.kts', ...GRADLE_SETTINGS];
/** Gradle skips tests whose inputs have not changed, and then there is nothing to count. */
const GRADLE_TASKS = 'cleanTest test --no-build-cache';

const has = (folder: string, names: string[]): boolean => names.some((name) => existsSync(join(folder, name)));

/** The nearest wrapper script, as a shell in the first folder would call it. */
function wrapperIn(folders: string[], name: string, windowsSuffix: string): string | undefined {
  const file = folders.map((folder) => join(folder, IS_WINDOWS ? name + windowsSuffix : name)).find((each) => existsSync(each));
  if (file === undefined) return undefined;
  // Only dots and the wrapper's own name, so it needs no quotes.
  const path = relative(folders[0] ?? '', file);
  const call = path.startsWith('.') ? path : `.${IS_WINDOWS ? '\\' : '/'}${path}`;
  try {
    accessSync(file, constants.X_OK);
    return call;
  } catch {
    return `sh ${call}`;
  }
}

function listsModule(folder: string, module: string): boolean {
  try {
    const listed = readFileSync(join(folder, 'pom.xml'), 'utf8').matchAll(
      /<(?:module|subproject)>\s*([^<]*?)(?:\/pom\.xml)?\s*</g,
    );
    return [...listed].some(([, path = '']) => relative(join(folder, path), module) === '');
  } catch {
    return false;
  }
}

/**
 * The tests of the Maven or Gradle build that the first folder belongs to; the others lead up from it. A Maven module is run
 * from the top of its reactor, since it cannot find its siblings alone.
 */
export function jvmTests(folders: string[]): TestCommand | undefined {
  const [module] = folders;
  if (module === undefined) return undefined;
  const from = (top: string): string[] => folders.slice(folders.indexOf(top));
  const builds: (TestCommand & { isWrapped: boolean })[] = [];
  if (has(module, ['pom.xml'])) {
    const cwd = folders.reduce((top, folder) => (listsModule(folder, top) ? folder : top));
    const wrapper = wrapperIn(from(cwd), 'mvnw', '.cmd');
    builds.push({ text: `${wrapper ?? 'mvn'} test`, cwd, isWrapped: wrapper !== undefined });
  }
  if (has(module, GRADLE_FILES)) {
    const cwd = folders.find((folder) => has(folder, GRADLE_SETTINGS)) ?? module;
    const wrapper = wrapperIn(from(cwd), 'gradlew', '.bat');
    builds.push({ text: `${wrapper ?? 'gradle'} ${GRADLE_TASKS}`, cwd, isWrapped: wrapper !== undefined });
  }
  const chosen = builds.find(({ isWrapped }) => isWrapped) ?? builds[0];
  return chosen && { text: chosen.text, cwd: chosen.cwd };
}
