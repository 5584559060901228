// The analyzer and the dry run against real Spring: all programs are compiled together and run in one JVM under the probe.
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { predictFolder, withoutZeros } from '../support/container-project.mjs';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { QUICK, trace } from '../support/jvm.mjs';
import { PROGRAMS, randomPrograms } from '../support/spring-programs.mjs';
import { java } from '../support/spring-project.mjs';

const ALL = [...Object.entries(PROGRAMS), ...randomPrograms(60, 5).map((program, index) => [`random${index}`, program])].map(
  ([title, program]) => ({ ...program, title, name: title.toLowerCase() }),
);
const LIBRARY_CLASS = /^(?:all|PrototypeTargetSource|CommandLineRunner)$/;
const folder = scratchFolder();
let run;

beforeAll(async () => {
  for (const part of ['pom.xml', 'build', 'support'])
    cpSync(join(root, 'test/cases/spring', part), join(folder, part), { recursive: true });
  for (const { name, classes, main, marks = '', xml } of ALL) {
    const app = `${marks} public class App { public static void main(String[] args) { ${main} c.close(); } }`;
    writeFiles(folder, { [`${name}/src/main/java/${name}/App.java`]: java(`${app}\n${classes}`.replaceAll('PKG', name), name) });
    if (xml) writeFiles(folder, { [`${name}/src/main/resources/${name}.xml`]: xml.replaceAll('PKG', name) });
  }
  const calls = ALL.map(
    ({ name }) => `try { ${name}.App.main(args); } catch (Exception e) { System.out.println("failed " + "${name}: " + e); }`,
  );
  writeFiles(folder, {
    'support/java/All.java': `public class All { public static void main(String[] args) { ${calls.join('\n')} } }`,
  });
  execFileSync('sh', ['build'], { cwd: folder, env: { ...process.env, MAVEN_OPTS: QUICK } });
  const resources = ALL.filter(({ xml }) => xml).map(({ name }) => `${name}/src/main/resources`);
  run = await trace(folder, [
    'java',
    QUICK,
    '-cp',
    ['target/classes', 'support/resources', ...resources, 'target/lib/*'].join(':'),
    'All',
  ]);
  expect(run.exitCode).toBe(0);
}, 400_000);

function builtBy(name) {
  const beans = new Map();
  const counts = {};
  for (const event of run.text.split('\n').flatMap((line) => (line ? JSON.parse(line) : []))) {
    if (event.type === 'bean' && event.file?.startsWith(`${name}/`)) beans.set(event.id, event.className);
    if (event.type === 'create' && beans.has(event.bean))
      counts[beans.get(event.bean)] = (counts[beans.get(event.bean)] ?? 0) + 1;
  }
  return counts;
}

test.each(ALL)('$title: errors are where Spring fails, and predicted counts are what it builds', async ({ name, warns }) => {
  const report = await predictFolder(join(folder, name));
  const failure = new RegExp(`^failed ${name}: .*`, 'm').exec(run.output)?.[0];
  if (warns) expect(report.warnings).toEqual(warns);
  expect(report.gapTexts).toEqual([]);
  expect(failure !== undefined, failure).toBe(report.warnings.some((warning) => warning.startsWith('error')));
  // Beans of Spring's own classes have no file to tell their program by.
  const predicted = Object.fromEntries(
    Object.entries(withoutZeros(report.predicted)).filter(([label]) => !LIBRARY_CLASS.test(label)),
  );
  if (!failure) expect(predicted).toEqual(builtBy(name));
});
