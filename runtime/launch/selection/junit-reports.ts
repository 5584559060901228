// Reads the XML reports that Maven's Surefire and Failsafe, and Gradle, write for each test class.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import type { TestResult } from './tests';

const REPORT_FOLDERS = ['target/surefire-reports', 'target/failsafe-reports', 'build/test-results'];
/** The names under which a fault of a whole class is reported. */
const OF_THE_CLASS = /^(?:|initializationError|executionError|classMethod)$/;

export type ClassResult = Omit<TestResult, 'file'> & { className: string };

/** By file, when it was written. */
export function reportsOf(module: string): Map<string, number> {
  const files = REPORT_FOLDERS.map((folder) => join(module, folder)).flatMap((folder) =>
    statSync(folder, { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name))
      : [],
  );
  return new Map(files.filter((file) => /[\\/]TEST-[^\\/]*\.xml$/.test(file)).map((file) => [file, statSync(file).mtimeMs]));
}

function resultOf({ classname: className = '', name = '', time }: Record<string, string | undefined>): ClassResult {
  const classes = className.replace(/.*\./, '').split('$');
  // An invocation is `method(String)[2]`, `method[2]` or with TestNG `method[a, b](2)`.
  const method = /^([\p{L}\p{N}_$]+)(?:[([{].*)?$/su.exec(name)?.[1] ?? name;
  const isOfClass = OF_THE_CLASS.test(method) || name === className;
  return {
    className,
    path: isOfClass ? classes : [...classes, method],
    outcome: isOfClass ? 'broken' : 'passed',
    ms: Number(time?.replaceAll(',', '')) * 1000 || undefined,
    countedAs: `${classes.at(-1) ?? ''}.${method}`,
  };
}

/** A report that breaks off gives the tests that it has whole. */
export function readReport(file: string): ClassResult[] {
  const results: ClassResult[] = [];
  const parser = new SaxesParser();
  let current: ClassResult | undefined;
  let fault: string[] | undefined;
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'testcase') current = resultOf(attributes);
    if (current && name === 'skipped') current.outcome = 'skipped';
    if (!current || (name !== 'failure' && name !== 'error')) return;
    if (current.outcome !== 'broken') current.outcome = 'failed';
    current.message = attributes.message;
    fault = [];
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => fault?.push(text));
  parser.on('closetag', ({ name }) => {
    if (current && fault?.length) current.message = fault.join('').trim();
    fault = undefined;
    if (current && name === 'testcase' && (current.outcome !== 'broken' || current.message !== undefined)) results.push(current);
  });
  // A test's output may hold characters that XML forbids, and the parser can go on after those.
  parser.on('error', () => undefined);
  parser.write(readFileSync(file, 'utf8'));
  return results;
}
