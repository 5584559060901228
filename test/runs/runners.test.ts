import { describe, expect, test } from 'vitest';
import { NODES, runPlain, runProbed } from '../support/probed-run.mjs';
import { runnerProject, tally } from '../support/runner-projects.mjs';
import { filesFor, SETUPS, WORK } from '../support/runner-suites.mjs';

const FRAMEWORKS = ['Nest', 'Own', 'Inversify', 'Tsyringe', 'Awilix'];

/** Times, some printed only for a slow test; process ids; numbers that follow the order in which files end; frames of the event loop. */
const VARYING =
  / \([\d.]+ ?m?s\)|\(node:\d+\)| # time=.*|^ *(?:# )?(?:duration_ms|Time:).*|(?<=^(?:not )?ok) \d+|^ *\d+\) |^.*(?:node:internal|at async ).*/gm;

/** All else must be equal, down to the columns in a stack. */
function comparable({ code, stdout, stderr }) {
  const lines = `${stdout}\n${stderr}`.replace(VARYING, '').split('\n');
  return { code, lines: lines.filter((line) => line.trim()).sort() };
}

function expectedCounts(work) {
  const counts = Object.entries(work).flatMap(([place, [stores, jobs]]) =>
    FRAMEWORKS.flatMap((framework) => [
      [`${place} ${framework}Store`, stores],
      [`${place} ${framework}Job`, jobs],
    ]),
  );
  return Object.fromEntries(counts);
}

describe.each(Object.entries(SETUPS))('%s', (_name, setup) => {
  let folder;

  // Each runner is started directly under one Node, and under the other from a package script that sets NODE_OPTIONS.
  test.each(NODES)('on %s counts five frameworks by test, and changes no output', async (name, node) => {
    folder ??= runnerProject(filesFor(setup));
    const command = name === 'this Node' ? setup.command.split(' ') : ['npm', 'test', '--no-update-notifier'];
    const plain = await runPlain(folder, command, node);
    const { result, instances, notes } = await runProbed(folder, command, node);

    expect([plain.code, plain.stdout + plain.stderr]).toEqual([1, expect.stringContaining('broken on purpose')]);
    expect(plain.stdout + plain.stderr).not.toContain('Error: not set up');
    expect(comparable(result)).toEqual(comparable(plain));
    expect(notes).toEqual([]);
    const own = instances.filter(({ label }) => label !== 'JobModule');
    const placeOf = (test) => (test ? `${test.file.replace(/\.test\.[jt]s$/, '')}: ${test.name}` : 'no test');
    expect(tally(own, ({ test, label }) => `${placeOf(test)} ${label}`)).toEqual(
      expectedCounts(setup.dialect ? WORK : { 'no test': [2, 3] }),
    );
    for (const { label, holds } of own.filter(({ label }) => label.endsWith('Job')))
      expect(holds.map((held) => held.label)).toEqual([label.replace('Job', 'Store')]);
  });
});

test.skipIf(process.platform === 'win32')(
  "a script that sets NODE_OPTIONS keeps both them and the probes under Yarn's own `node`",
  async () => {
    const folder = runnerProject({
      'package.json': { private: true, scripts: { test: 'NODE_OPTIONS=--expose-gc node main.cjs' } },
      'main.cjs':
        "const { asClass, createContainer } = require('awilix'); createContainer().build(asClass(class Job {})); console.log(typeof gc);",
    });
    const { result, instances } = await runProbed(folder, ['yarn', '--silent', '--offline', 'test']);
    expect([result.code, result.stdout, instances.map(({ label }) => label)]).toEqual([0, 'function\n', ['Job']]);
  },
);
