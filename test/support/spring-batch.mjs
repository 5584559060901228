// Many small programs on real Spring, compiled together and run in one JVM under the probe.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root, writeFiles } from './folders.mjs';
import { QUICK, trace } from './jvm.mjs';

/** Each program is a folder and a package of its `name`, with a class `App`. One that throws prints "failed" and its name. */
export async function runTogether(folder, programs) {
  for (const part of ['pom.xml', 'build', 'support'])
    cpSync(join(root, 'test/cases/spring', part), join(folder, part), { recursive: true });
  const calls = programs.map(
    ({ name }) => `try { ${name}.App.main(args); } catch (Exception e) { System.out.println("failed " + "${name}: " + e); }`,
  );
  writeFiles(folder, {
    'support/java/All.java': `public class All { public static void main(String[] args) { ${calls.join('\n')} } }`,
  });
  execFileSync('sh', ['build'], { cwd: folder, env: { ...process.env, MAVEN_OPTS: QUICK } });
  const resources = programs.filter(({ xml }) => xml).map(({ name }) => `${name}/src/main/resources`);
  const classPath = ['target/classes', 'support/resources', ...resources, 'target/lib/*'].join(':');
  const run = await trace(folder, ['java', QUICK, '-cp', classPath, 'All']);
  expect(run.exitCode).toBe(0);
  return run;
}

/** How many instances of each of its classes one program built. */
export function builtBy(run, name) {
  const classes = new Map();
  const counts = {};
  for (const event of run.text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []))) {
    if (event.type === 'bean' && event.file?.startsWith(`${name}/`)) classes.set(event.id, event.className);
    if (event.type === 'create' && classes.has(event.bean))
      counts[classes.get(event.bean)] = (counts[classes.get(event.bean)] ?? 0) + 1;
  }
  return counts;
}
