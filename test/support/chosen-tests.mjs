import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InstrumentedRun } from '../../runtime/launch/instrumented-run';
import { findJavaTests } from '../../runtime/launch/selection/java-tests';
import { selectOnJvm } from '../../runtime/launch/selection/jvm-selection';
import { selectOnNode } from '../../runtime/launch/selection/node-selection';
import { findScriptTests } from '../../runtime/launch/selection/script-tests';
import { root, scratchFolder } from './folders.mjs';

export const leavesOf = (tests, above = []) =>
  tests.flatMap((test) => (test.children.length > 0 ? leavesOf(test.children, [...above, test]) : [[...above, test]]));

/** `wanted` has for each file the names of its tests, or null for all. Resolves to the output and to each outcome but `skipped`. */
export async function runChosen(folder, command, wanted, { isAll = false, env = {} } = {}) {
  const isJava = Object.keys(wanted)[0].endsWith('.java');
  const chosen = Object.entries(wanted).map(([name, names]) => {
    const file = join(folder, name);
    const leaves = leavesOf((isJava ? findJavaTests : findScriptTests)(readFileSync(file, 'utf8')));
    return { file, tests: names && leaves.filter((path) => names.includes(path.at(-1).name)) };
  });
  const probes = join(root, 'dist/probe.js');
  const selected = (isJava ? selectOnJvm : selectOnNode)(command, chosen, isAll, scratchFolder('run'), probes);
  let output = '';
  const observation = await new InstrumentedRun({
    command: [selected.text],
    shell: true,
    root: folder,
    env: { ...process.env, ...env, ...selected.env },
    preload: selected.preload ?? probes,
    stdio: ['ignore', 'pipe', 'pipe'],
    onOutput: (text) => (output += text),
  }).finished;
  const results = selected.results();
  const ran = results.filter(({ outcome }) => outcome !== 'skipped');
  const outcomes = ran.map(({ path, outcome }) => `${path.join(' > ')}: ${outcome}`).sort();
  return { output, results, outcomes, observation };
}
