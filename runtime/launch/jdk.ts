import { statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const SUFFIXES = process.platform === 'win32' ? ['.exe', '.cmd', '.bat'] : [''];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findIn(folders: string[], name: string): string | undefined {
  return folders.flatMap((folder) => SUFFIXES.map((suffix) => join(folder, name + suffix))).find(isFile);
}

/** Windows spells it `Path`. */
const pathOf = (env: NodeJS.ProcessEnv): string[] => (env.PATH ?? env.Path ?? '').split(delimiter).filter(Boolean);

export function findOnPath(name: string, env: NodeJS.ProcessEnv): string | undefined {
  return findIn(pathOf(env), name);
}

/** Each place that has this tool of a JDK, in the order in which Maven and Gradle look. */
export function findJdkTools(name: string, env: NodeJS.ProcessEnv): string[] {
  const folders = [...(env.JAVA_HOME ? [join(env.JAVA_HOME, 'bin')] : []), ...pathOf(env)];
  return [...new Set(folders.flatMap((folder) => findIn([folder], name) ?? []))];
}
