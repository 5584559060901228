// Whether a command starts a JVM. One that does not gets no JVM probe, needs no JDK and keeps its terminal.
import { existsSync, readdirSync, readFileSync, type Dirent } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findJdkTools, findOnPath } from './jdk';

/** 1 or 0 overrules the guess. */
const SWITCH = 'BEANSCOPE_JVM';
const JVM_TOOL =
  /(?:^|[\s/\\;&|("'])(?:javaw?|mvn[wd]?|gradlew?|ant|sbt|jbang|kotlin|groovy)(?:\.(?:exe|cmd|bat))?(?=$|[\s;&|)"'])/;
const NODE_TOOL = /^(?:\S*[/\\])?(?:node|np[mx]|pnpm|yarn|bun|jest|vitest|mocha|tsx|ts-node)(?:\.\w+)?(?:\s|$)/;
const JVM_FILE = /^pom\.xml$|\.(?:gradle(?:\.kts)?|java|jar|war)$/;
const FOLDERS_SEARCHED = 300;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Breadth first, and not far. */
function hasJvmFiles(start: string): boolean {
  const folders = [start];
  for (let at = 0; at < Math.min(folders.length, FOLDERS_SEARCHED); at += 1) {
    const folder = folders[at] ?? start;
    for (const entry of entriesOf(folder)) {
      if (JVM_FILE.test(entry.name)) return true;
      if (entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name)) folders.push(join(folder, entry.name));
    }
  }
  return false;
}

/** The command line with the package scripts that it names, and those that they name. */
function withScripts(line: string, cwd: string): string[] {
  const texts = new Set([line]);
  try {
    const { scripts } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8').trimStart()) as { scripts: object };
    const byName = new Map(Object.entries(scripts).map(([name, text]) => [name, String(text)]));
    for (const text of texts) for (const word of text.split(/[\s;&|"']+/)) texts.add(byName.get(word) ?? line);
  } catch {
    // There are no scripts.
  }
  return [...texts];
}

export function startsJvm(command: string[], cwd: string, env: NodeJS.ProcessEnv): boolean {
  if (env[SWITCH]) return env[SWITCH] !== '0';
  const line = command.join(' ').trim();
  // The arguments of a Node tool name tests and files, not programs.
  const commands = withScripts(line, cwd).flatMap((text) => text.split(/\s*[;&|]+\s*/));
  if (commands.some((text) => JVM_TOOL.test(text) && !NODE_TOOL.test(text))) return true;
  return command[0] !== process.execPath && !NODE_TOOL.test(line) && hasJvmFiles(cwd);
}

/** Why the command cannot start, where a shell or a build tool's script would say it less clearly. */
export function missingJvmTool(program: string, env: NodeJS.ProcessEnv): string | undefined {
  if (/^(?:java|mvn|gradle)$/.test(program) && findOnPath(program, env) === undefined) return 'there is no such command on PATH';
  if (!/(?:^|[/\\])(?:mvnw?|gradlew?)(?:\.cmd|\.bat)?$/.test(program) || findJdkTools('java', env).length > 0) return undefined;
  // Maven's script also takes its Java from these.
  const isConfigured = Boolean(env.JAVACMD) || [join(homedir(), '.mavenrc'), '/etc/mavenrc'].some((file) => existsSync(file));
  return isConfigured ? undefined : 'there is no java on PATH or in JAVA_HOME';
}
