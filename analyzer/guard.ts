// Whatever goes wrong inside one framework costs that framework's beans, and never the report.
import { createContext, Script } from 'node:vm';
import type { Framework } from './frameworks/framework';
import { memoized } from './model/collections';
import type { Gap } from './model/finding';
import { startOfFile } from './model/location';
import { causeOf } from './model/words';
import type { Project } from './project/project';

/** In milliseconds, and far more than any real project takes. */
const patienceFor = (project: Project): number => 120_000 + 20 * project.files().length;

let watched: { script: Script; context: { work?: () => void } } | undefined;

/** Only a script's timeout can stop synchronous code, be it a loop or a regular expression. */
function within(timeout: number, work: () => void): void {
  const { script, context } = (watched ??= { script: new Script('work()'), context: createContext({}) });
  context.work = work;
  try {
    script.runInContext(context, { timeout, displayErrors: false });
  } finally {
    context.work = undefined;
  }
}

function causeFor(error: unknown): string {
  const { code, message } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return 'it took too long';
  return message?.includes('call stack') ? 'something in the source is nested or chained too deeply' : causeOf(error);
}

/** Where a file first names the framework, since the place at fault is not known. */
function gapFor({ info: { id, title } }: Framework, project: Project, error: unknown): Gap {
  const paths = project.files();
  const source = paths.map((path) => project.file(path)).find((file) => file?.text.includes(id));
  const pos = source?.text.indexOf(id) ?? 0;
  const message = `The analysis of ${title} stopped, so its beans may not be shown: ${causeFor(error).replace(/\.$/, '')}.`;
  return { message, location: source?.locate(pos, pos + id.length) ?? startOfFile(paths[0] ?? '.') };
}

const unprepared = memoized<Project, Map<Framework, unknown>>(() => new Map());

/** A failure is kept for `eachGuarded` to report. */
export async function prepareGuarded(framework: Framework, project: Project): Promise<void> {
  unprepared(project).delete(framework);
  try {
    await framework.prepare?.(project);
  } catch (error) {
    unprepared(project).set(framework, error);
  }
}

/** Does some work for each framework, and returns a gap for each where that throws or does not end. `patience` is in milliseconds. */
export function eachGuarded(
  frameworks: Framework[],
  project: Project,
  work: (framework: Framework) => void,
  patience = patienceFor(project),
): Gap[] {
  const gaps: Gap[] = [];
  const left = [...frameworks];
  // Each watch starts a thread, so one lasts until something fails.
  while (left.length > 0) {
    try {
      within(patience, () => {
        for (let [next] = left; next; left.shift(), [next] = left) {
          if (unprepared(project).has(next)) throw unprepared(project).get(next);
          work(next);
        }
      });
    } catch (error) {
      const failed = left.shift();
      if (failed) gaps.push(gapFor(failed, project, error));
    }
  }
  return gaps;
}
