import { cpSync, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InstrumentedRun } from '../../runtime/launch/instrumented-run';
import { findJdkTools } from '../../runtime/launch/jdk';
import { root, scratchFolder } from './folders.mjs';

export const JDK = dirname(dirname(realpathSync(findJdkTools('javac', process.env)[0])));

const versionOf = (home) =>
  existsSync(join(home, 'bin/javac')) && existsSync(join(home, 'release'))
    ? Number(/^JAVA_VERSION="(\d+)/m.exec(readFileSync(join(home, 'release'), 'utf8'))?.[1] ?? 0)
    : 0;

/** The newest JDK that is installed beside the usual one, which may be that one. */
export const NEWEST_JDK = readdirSync(dirname(JDK))
  .map((name) => join(dirname(JDK), name))
  .reduce((best, home) => (versionOf(home) > versionOf(best) ? home : best), JDK);

/** Halves the time of a short JVM's life. */
export const QUICK = '-XX:TieredStopAtLevel=1';

export function copyOfProject(path, name) {
  const folder = scratchFolder(name);
  cpSync(join(root, path), folder, { recursive: true, filter: (each) => !/[/\\]target$/.test(each) });
  return folder;
}

/** One process's events, with each id replaced by the name of what it stands for. */
function readable(text) {
  const events = text
    .split('\n')
    .slice(1, -1)
    .map((line) => JSON.parse(line));
  const names = new Map();
  for (const { type, id, name, file, bean, scope } of events) {
    if (type === 'bean' || type === 'context' || type === 'test') names.set(id, name || `setup of ${file}`);
    if (type === 'scope') names.set(id, `${scope} ${id}`);
    if (type === 'create') names.set(id, names.get(bean));
  }
  return events.map((event) => {
    const named = { ...event, contextId: event.context, of: names.get(event.id) };
    for (const field of ['bean', 'context', 'parent', 'test', 'cause', 'holder', 'scope', 'within'])
      if (typeof event[field] === 'number') named[field] = names.get(event[field]);
    if (event.holds) named.holds = event.holds.map((id) => names.get(id));
    return named;
  });
}

/** Runs a command as the editor does, and reads its trace. `created` sums the instances of the user's beans by class. */
export async function trace(folder, command, { env = {}, dist = join(root, 'dist') } = {}) {
  let output = '';
  let texts = [];
  const run = new InstrumentedRun({
    command,
    root: folder,
    env: { ...process.env, MAVEN_OPTS: QUICK, ...env },
    preload: join(dist, 'probe.js'),
    stdio: ['ignore', 'pipe', 'pipe'],
    onOutput: (text) => (output += text),
    keepTrace: (from) => {
      const files = existsSync(from) ? readdirSync(from).filter((name) => name.endsWith('.jsonl')) : [];
      texts = files.map((name) => readFileSync(join(from, name), 'utf8'));
    },
  });
  const { summary, tallies } = await run.finished;
  const created = {};
  for (const { bean, created: count } of tallies)
    if (count > 0 && !bean.external) created[bean.className] = (created[bean.className] ?? 0) + count;
  const events = texts.flatMap(readable);
  const all = (type, fields = {}) =>
    events.filter((event) => event.type === type && Object.entries(fields).every(([name, value]) => event[name] === value));
  return { ...summary, output, created, all, text: texts.join('') };
}
