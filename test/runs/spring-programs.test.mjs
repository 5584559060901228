// The analyzer and the dry run against real Spring: all programs are compiled together and run in one JVM under the probe.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { predictFolder, withoutZeros } from '../support/container-project.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';
import { builtBy, runTogether } from '../support/spring-batch.mjs';
import { PROGRAMS, randomPrograms } from '../support/spring-programs.mjs';
import { java } from '../support/spring-project.mjs';

const ALL = [...Object.entries(PROGRAMS), ...randomPrograms(60, 5).map((program, index) => [`random${index}`, program])].map(
  ([title, program]) => ({ ...program, title, name: title.toLowerCase() }),
);
const LIBRARY_CLASS = /^(?:all|PrototypeTargetSource|ObjectFactoryCreatingFactoryBean|CommandLineRunner)$/;
const folder = scratchFolder();
let run;

beforeAll(async () => {
  for (const { name, classes, main, marks = '', xml } of ALL) {
    const app = `${marks} public class App { public static void main(String[] args) { ${main} c.close(); } }`;
    writeFiles(folder, { [`${name}/src/main/java/${name}/App.java`]: java(`${app}\n${classes}`.replaceAll('PKG', name), name) });
    if (xml) writeFiles(folder, { [`${name}/src/main/resources/${name}.xml`]: xml.replaceAll('PKG', name) });
  }
  run = await runTogether(folder, ALL);
}, 400_000);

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
  if (!failure) expect(predicted).toEqual(builtBy(run, name));
});
