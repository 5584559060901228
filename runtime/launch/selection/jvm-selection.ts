import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../../../analyzer/model/collections';
import { readReport, reportsOf } from './junit-reports';
import type { ChosenFile, SelectedRun, TestResult } from './tests';

/** The shell fills it in, and reads nothing in its value. */
const VARIABLE = 'BEANSCOPE_TESTS';
const VALUE = process.platform === 'win32' ? `%${VARIABLE}%` : `$${VARIABLE}`;
const SOURCE = /^(.*)[\\/]src[\\/][^\\/]+[\\/]java[\\/](.*)\.java$/;
/** Arguments can be added only to the last command of a line. */
const lastCommandIs = (tool: string, text: string): boolean =>
  new RegExp(`(?:^|[\\s/\\\\])${tool}(?:\\.cmd|\\.bat)?(?:\\s[^;&|#]*)?$`).test(text);

function placeOf(file: string): { module: string; className: string } {
  const [, module = '', path = ''] = SOURCE.exec(file) ?? [];
  return { module, className: path.replace(/[\\/]/g, '.') };
}

/** Patterns for classes, each with the method if only one is meant. A class stands for those nested in it too. */
function targetsOf({ file, tests }: ChosenFile): [className: string, method?: string][] {
  const { className } = placeOf(file);
  const whole = (name: string): [string][] => [[name], [`${name}$*`]];
  if (!tests) return whole(className);
  return tests.flatMap((path): [string, string?][] => {
    const classes = path.filter(({ isSuite }) => isSuite).map(({ name }) => name);
    const name = className.replace(/[^.]*$/, '') + classes.join('$');
    const method = path.find(({ isSuite }) => !isSuite)?.name;
    // What was reported under a display name cannot be asked for by it.
    return method !== undefined && /^[\p{L}\p{N}_$]+$/u.test(method) ? [[name, method]] : whole(name);
  });
}

function narrowed(text: string, chosen: ChosenFile[], folder: string): Pick<SelectedRun, 'text' | 'env'> {
  const targets = chosen.flatMap(targetsOf);
  if (lastCommandIs('mvn[wd]?', text))
    return {
      // The other modules of a reactor have none of these tests.
      text: `${text} "-Dtest=${VALUE}" -Dsurefire.failIfNoSpecifiedTests=false -DfailIfNoTests=false`,
      env: { [VARIABLE]: targets.map((target) => target.join('#')).join(',') },
    };
  if (!lastCommandIs('gradlew?', text)) return { text, env: {} };
  // --tests would fail in each project of the build that has none of them.
  const patterns = targets.map((target) => `includeTestsMatching('${target.join('.').replace(/['\\\r\n]/g, '*')}')`);
  const script = join(folder, 'tests.gradle');
  writeFileSync(
    script,
    `allprojects { tasks.withType(Test) { filter {\n${patterns.join('\n')}\nfailOnNoMatchingTests = false\n} } }\n`,
  );
  return { text: `${text} --init-script "${VALUE}"`, env: { [VARIABLE]: script } };
}

/** With `isAll` nothing is narrowed, and `chosen` only says which files have results. `folder` is an empty one for this run. */
export function selectOnJvm(text: string, chosen: ChosenFile[], isAll: boolean, folder: string): SelectedRun {
  const modules = [...groupBy(chosen, ({ file }) => placeOf(file).module)].map(([module, inModule]) => ({
    module,
    files: new Map(inModule.map(({ file }) => [placeOf(file).className, file])),
    earlier: reportsOf(module),
  }));
  const results = (): TestResult[] =>
    modules.flatMap(({ module, files, earlier }) =>
      [...reportsOf(module)]
        // The report of an earlier run says nothing of this one.
        .filter(([report, writtenAt]) => earlier.get(report) !== writtenAt)
        .flatMap(([report]) => readReport(report))
        .flatMap(({ className, ...result }) => {
          const file = files.get(className.replace(/\$.*/, ''));
          return file === undefined ? [] : { ...result, file };
        }),
    );
  return { ...(isAll ? { text, env: {} } : narrowed(text, chosen, folder)), results };
}
