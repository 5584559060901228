// Small programs for Inversify, tsyringe and Awilix, given both to the analyzer and to the real library.
import 'reflect-metadata';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as inversify from 'inversify';
import ts from 'typescript';
import { expect } from 'vitest';
import { analyzeWithPlans } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import { withPrediction } from '../../runtime/simulate/prediction';
import { scratchFolder, writeFiles } from './folders.mjs';
import { readable } from './nest-project.mjs';

const require = createRequire(import.meta.url);
const LIBRARIES = { inversify, tsyringe: require('tsyringe'), awilix: require('awilix') };

/** A report with its dry run. `counts` has what is built, by class or else by token. */
export async function predictFolder(folder, label = ({ className, name }) => className ?? name) {
  const { report, plans } = analyzeWithPlans(openProject(folder, { cache: false }));
  const { prediction, timelines } = await withPrediction(report, plans(), { requests: 3, sessions: 2 }, { timeline: true });
  const total = (field) => {
    const counts = {};
    for (const bean of report.beans) {
      const count = prediction.instances[bean.id][field];
      if (count > 0) counts[label(bean)] = (counts[label(bean)] ?? 0) + count;
    }
    return counts;
  };
  return { ...readable(report), counts: total('created'), destroyed: total('destroyed'), caveats: prediction.caveats, timelines };
}

export function predictFiles(files) {
  return predictFolder(writeFiles(scratchFolder(), files));
}

/** Runs one file on the real library. A factory counts by calling `made(name)`, and each class is made to do so. */
export async function runForReal(source) {
  const counting = source.replace(/class (\w+)[^{;]*\{/g, (head, name) => `${head} #made = made('${name}', this);`);
  const { outputText } = ts.transpileModule(counting, {
    compilerOptions: {
      module: 'commonjs',
      target: 'es2022',
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
    },
  });
  const counts = {};
  const made = (name, instance) => {
    if (!instance || instance.constructor.name === name) counts[name] = (counts[name] ?? 0) + 1;
  };
  const AsyncFunction = (async () => {}).constructor;
  // The one root container serves every program, also after one has disposed it.
  Object.assign(LIBRARIES.tsyringe.container, { disposed: false, disposables: new Set() }).reset();
  try {
    await new AsyncFunction('exports', 'require', 'made', outputText)({}, (name) => LIBRARIES[name], made);
    return { counts, error: null };
  } catch (error) {
    return { counts, error };
  }
}

export function withImports(library, source) {
  const names = Object.keys(LIBRARIES[library]).filter((name) => new RegExp(`\\b${name}\\b`).test(source));
  return `import { ${names.join(', ')} } from '${library}';\n${source}`;
}

/** Analyses a program, and holds the report against the real library: an error where it throws, and else its counts. */
export async function checked(library, body) {
  const source = withImports(library, body);
  const [report, real] = [await predictFiles({ 'main.ts': source }), await runForReal(source)];
  const errors = report.findings.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  expect(errors.length > 0, `${source}\nreally: ${real.error}\nreported: ${errors}`).toBe(real.error !== null);
  if (!real.error) expect(report.counts, source).toEqual(real.counts);
  return report;
}

export function casesOf(library) {
  const root = fileURLToPath(new URL(`../cases/${library}`, import.meta.url));
  return readdirSync(root)
    .filter((name) => existsSync(join(root, name, 'observed.json')))
    .map((name) => ({
      name,
      folder: join(root, name),
      observed: JSON.parse(readFileSync(join(root, name, 'observed.json'), 'utf8')),
    }));
}

/** Holds the analysis and the dry run of a case against what the real library answered for it. */
export async function expectRecorded({ folder, observed }) {
  const report = await predictFolder(folder);
  const beans = report.beans.map((bean) => `${report.label(bean.id)} ${bean.declaredScope} ${bean.effectiveScope}`);
  expect(beans.sort()).toEqual(observed.beans.map(({ bean, declared, effective }) => `${bean} ${declared} ${effective}`).sort());
  expect(report.edges.filter((edge) => !edge.endsWith('> null'))).toEqual(observed.edges.map((edge) => edge.join(' > ')).sort());
  // A cycle may be reported on any of its beans.
  const anyBean = (text) => text.replace(/(circular-dependency).*/, '$1');
  expect(report.warnings.map(anyBean)).toEqual(
    observed.findings.map(({ severity, rule, bean }) => anyBean(`${severity} ${rule} ${bean}`)).sort(),
  );
  expect(report.gaps).toEqual([]);
  const counted = Object.keys(observed.instances).map((name) => [name, report.counts[name] ?? 0]);
  if (!observed.throws) expect(Object.fromEntries(counted)).toEqual(observed.instances);
}
