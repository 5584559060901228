// Projects that use real runners and libraries, and what the probes record in them.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { linkPackages, root, scratchFolder, writeFiles } from './folders.mjs';

export const RUNNERS = join(root, 'test/runners');

export const programOf = (name) => readFileSync(join(RUNNERS, 'programs', name), 'utf8');

/** It finds the runners and libraries in its parent folder, and Beanscope's container in its own. */
export function runnerProject(files, folder = scratchFolder()) {
  linkPackages(dirname(folder), RUNNERS);
  for (const path of ['package.json', 'dist/container'])
    cpSync(join(root, path), join(folder, 'node_modules/beanscope', path), { recursive: true });
  return writeFiles(folder, files);
}

/** A trace's instances, with each id replaced by what it stands for. */
export function readTraces(folder) {
  const trace = { instances: [], notes: [], text: '' };
  for (const name of readdirSync(folder)) {
    const text = readFileSync(join(folder, name), 'utf8');
    const events = text
      .split('\n')
      .slice(1, -1)
      .map((line) => JSON.parse(line));
    const byId = new Map(
      events.filter(({ type }) => /^(?:bean|test|scope|create)$/.test(type)).map((event) => [event.id, event]),
    );
    for (const event of events) {
      const { type, id, bean, test, scope, cause, holds = [] } = event;
      if (type === 'note') trace.notes.push(event.message);
      if (type === 'destroy') byId.get(id).destroyed = (byId.get(id).destroyed ?? 0) + 1;
      if (type === 'scope-end') byId.get(id).ended = true;
      if (type !== 'create') continue;
      const [own, ...others] = [bean, test, scope, cause].map((each) => byId.get(each));
      const held = holds.flatMap((each) => byId.get(each) ?? []);
      trace.instances.push(
        Object.assign(event, {
          label: own.className ?? own.name,
          bean: own,
          test: others[0],
          scope: others[1],
          cause: others[2],
          holds: held,
        }),
      );
    }
    trace.text += text;
  }
  return trace;
}

export function tally(items, keyOf) {
  const counts = {};
  for (const key of items.map(keyOf)) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}
