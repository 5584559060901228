// Builds the JVM probe from its source: for the package where there is a JDK, and otherwise at first use.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { cachePlace } from '../../analyzer/model/cache-place';
import { findJdkTools } from './jdk';

/** The manifest's Boot-Class-Path has this name too. */
export const PROBE_JAR = 'beanscope-probe.jar';

/** Concatenation through invokedynamic would slow the start of every JVM, and Java 8 has none. */
const COMPILER_OPTIONS = ['--release', '17', '-encoding', 'UTF-8', '-proc:none', '-XDstringConcat=inline'];
/** A JVM stops if it cannot load its agent. With these two an older one says in the trace that it has no probe. */
const LOADED_BY_ANY_JVM = ['Agent', 'Trace'];
const JAVA_8 = 52;

async function runTool(tool: string, args: string[], cwd: string, env: NodeJS.ProcessEnv): Promise<void> {
  try {
    await promisify(execFile)(tool, ['-J-XX:TieredStopAtLevel=1', ...args], {
      cwd,
      env: { ...env, JAVA_TOOL_OPTIONS: undefined },
    });
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new Error(`${tool} failed: ${(stderr?.trim() ? stderr : message).trim().split('\n')[0] ?? ''}`, { cause: error });
  }
}

async function compile(javac: string, options: string[], folder: string, env: NodeJS.ProcessEnv): Promise<void> {
  const sources = (await readdir(folder)).filter((name) => name.endsWith('.java'));
  await runTool(javac, [...options, '-cp', '.', '-d', 'classes', ...sources], folder, env);
  for (const name of LOADED_BY_ANY_JVM) {
    const file = join(folder, 'classes/beanscope/probe', `${name}.class`);
    const bytes = await readFile(file);
    bytes.writeUInt16BE(JAVA_8, 6);
    await writeFile(file, bytes);
  }
  const [jar = 'jar'] = findJdkTools('jar', { ...env, JAVA_HOME: dirname(dirname(await realpath(javac))) });
  await runTool(jar, ['cfm', PROBE_JAR, 'MANIFEST.MF', '-C', 'classes', '.'], folder, env);
}

/** JAVA_HOME may be too old where a JDK on PATH is not. */
async function compileWithAny(compilers: string[], options: string[], folder: string, env: NodeJS.ProcessEnv): Promise<void> {
  const [javac, ...others] = compilers;
  if (javac === undefined) throw new Error('there is no javac on PATH or in JAVA_HOME');
  await compile(javac, options, folder, env).catch((error: unknown) => {
    if (others.length === 0) throw error;
    return compileWithAny(others, options, folder, env);
  });
}

/** The jar for this source, kept in `cache`. It appears by a rename, so processes that build it at once each see a whole one. */
export async function buildProbe(
  sourceFolder: string,
  env: NodeJS.ProcessEnv,
  { cache = join(...cachePlace(env, process.platform, homedir())), strict = false } = {},
): Promise<string> {
  const options = [...COMPILER_OPTIONS, ...(strict ? ['-Xlint:all', '-Werror'] : [])];
  const names = (await readdir(sourceFolder)).filter((name) => name !== PROBE_JAR).sort();
  const files = await Promise.all(names.map(async (name) => [name, await readFile(join(sourceFolder, name), 'utf8')] as const));
  const version = createHash('sha1')
    .update(JSON.stringify([options, files]))
    .digest('hex');
  const jar = join(cache, 'jvm', version.slice(0, 16), PROBE_JAR);
  if (existsSync(jar)) return jar;

  await mkdir(dirname(jar), { recursive: true });
  const folder = await mkdtemp(join(dirname(jar), 'building-'));
  try {
    for (const [name, text] of files) await writeFile(join(folder, name), text);
    await compileWithAny(findJdkTools('javac', env), options, folder, env);
    await rename(join(folder, PROBE_JAR), jar);
  } catch (error) {
    // Windows does not replace a jar that the faster process already has in use.
    if (!existsSync(jar)) throw error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  return jar;
}
