import ts from 'typescript';
import { analyzeWithPlans, prepare } from '../../analyzer/analyze';
import { openProject } from '../../analyzer/open-project';
import * as container from '../../runtime/container';
import { withPrediction } from '../../runtime/simulate/prediction';
import { scratchFolder, writeFiles } from './folders.mjs';
import { readable } from './nest-project.mjs';

export const CONTAINER_IMPORTS = `import { ${Object.keys(container).join(', ')} } from 'beanscope/container';\n`;

/** The report of a dry run. `predicted` sums its counts by class or name. */
export async function predictFolder(folder, load = { requests: 3, sessions: 2 }) {
  const project = openProject(folder, { cache: false });
  await prepare(project);
  const { report, plans } = analyzeWithPlans(project);
  const result = readable(await withPrediction(report, plans(), load, { timeline: true }));
  const total = (field) => {
    const sums = {};
    for (const { id } of result.beans.filter(({ external }) => !external)) {
      if (result.prediction.instances[id])
        sums[result.label(id)] = (sums[result.label(id)] ?? 0) + result.prediction.instances[id][field];
    }
    return sums;
  };
  return { ...result, predicted: total('created'), destroyed: total('destroyed') };
}

export const predictFiles = (files, load) => predictFolder(writeFiles(scratchFolder(), files), load);

/** A program on the container. `handler` is the body of its one request handler. */
export function program(classes, beans, handler = '') {
  return `${CONTAINER_IMPORTS}${classes}
export async function main(serve) {
  const context = await createContext({ beans: [${beans}], observer });
  await serve(context, () => { ${handler} });
  await context.close();
}`;
}

/** Runs a program on the real container, with three requests over two HTTP sessions, and counts what was built. */
export async function reallyRun(source) {
  const [created, scopes] = [{}, {}];
  const observer = new Proxy(
    {},
    {
      get: (_, name) =>
        name !== 'created'
          ? () => {}
          : ({ bean }) => {
              const label = bean.beanClass ? bean.className : bean.name;
              created[label] = (created[label] ?? 0) + 1;
              scopes[label] = bean.scope;
            },
    },
  );
  const { outputText } = ts.transpileModule(source, { compilerOptions: { module: 'commonjs', target: 'es2022' } });
  const { main } = new Function('exports', 'require', 'observer', `${outputText}; return exports;`)(
    {},
    () => container,
    observer,
  );
  await main(async (context, handler) => {
    for (const session of ['a', 'a', 'b']) await context.runInRequest(handler, { session });
  });
  return { created, scopes };
}

export const withoutZeros = (counts) => Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
