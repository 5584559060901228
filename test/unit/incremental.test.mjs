import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyze, prepare } from '../../analyzer/analyze';
import { LiveAnalysis } from '../../analyzer/incremental/live-analysis';
import { openProject } from '../../analyzer/open-project';
import { WorkerClient } from '../../extension/analysis/worker-client';
import { root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { EDITS, picker } from '../support/random-edits.mjs';

const SEED = Number(process.env.EDITS_SEED ?? 1);
const STEPS = { spring: 100, nest: 200 };
const FRAMEWORKS = ['spring', 'nest', 'inversify', 'tsyringe', 'awilix', 'container'];

async function coldReport(folder, unsaved) {
  const project = openProject(folder, { cache: false });
  project.setUnsaved(unsaved);
  await prepare(project);
  return analyze(project);
}

/** A folder as an editor has it open. */
class Session {
  unsaved = new Map();

  constructor(folder) {
    this.folder = folder;
    this.project = openProject(folder, { cache: false });
    this.live = new LiveAnalysis(this.project);
  }

  textOf(path) {
    return this.unsaved.get(path) ?? readFileSync(join(this.folder, path), 'utf8');
  }

  save(path, text) {
    writeFiles(this.folder, { [path]: text });
    this.unsaved.delete(path);
    this.project.changed(path);
  }

  /** With null for `to`, deletes it. Its editors stay open. */
  move(path, to) {
    if (to === null) rmSync(join(this.folder, path));
    else renameSync(join(this.folder, path), join(this.folder, to));
    for (const each of [path, to ?? path]) this.project.changed(each);
  }

  /** Fails unless the report is that of a cold analysis. */
  async check(story) {
    this.project.setUnsaved(this.unsaved);
    await prepare(this.project);
    const answer = this.live.current();
    const cold = await coldReport(this.folder, this.unsaved);
    if (JSON.stringify(answer.report) !== JSON.stringify(cold)) expect(answer.report, story).toEqual(cold);
    return { report: answer.report, reused: !answer.wirings };
  }
}

function foldersOf(framework) {
  const cases = join(root, 'test/cases', framework);
  const recorded = (existsSync(cases) ? readdirSync(cases) : []).sort().map((name) => join(cases, name));
  return [join(root, 'examples', framework), ...recorded.filter((folder) => existsSync(join(folder, 'observed.json')))];
}

/** Makes `steps` random changes to a copy of a folder, and counts the answers that followed no program. */
async function wander(original, steps, pick) {
  const folder = scratchFolder();
  cpSync(original, folder, { recursive: true, filter: (path) => !/^(?:node_modules|dist|target)$/.test(basename(path)) });
  const session = new Session(folder);
  let { report } = await session.check(original);
  const first = new Map(session.project.files().map((path) => [path, session.textOf(path)]));
  const words = [...new Set([...first].flatMap(([path, text]) => (path.endsWith('.json') ? [] : text.match(/[A-Za-z]\w+/g))))];
  const story = [original];
  let undo = [];
  let reused = 0;
  for (let step = 0; step < steps; step += 1) {
    const files = session.project.files();
    const path = pick([...files, ...report.beans.flatMap(({ location }) => files.filter((each) => each === location?.file))]);
    if (path === undefined) break;
    const action = pick([...Array(12).fill('type'), 'write', 'write', 'save', 'close', 'undo', 'undo', 'undo', 'undo', 'move']);
    const before = session.textOf(path);
    if (action === 'type' || action === 'write') {
      const text = pick(EDITS)(before, pick, words);
      if (action === 'type') session.unsaved.set(path, text);
      else session.save(path, text);
      undo.push(() => session.unsaved.set(path, before));
    } else if (action === 'save') session.save(path, before);
    else if (action === 'close') session.unsaved.delete(pick([...session.unsaved.keys()]));
    else if (action === 'undo') {
      // Without this, most of a series would be spent on a project that no longer parses.
      for (const each of undo.reverse()) each();
      undo = [];
    } else {
      const from = dirname(path) !== '.' && pick([true, false, false]) ? posix.dirname(path) : path;
      const to = from === path && pick([true, false]) ? null : posix.join(posix.dirname(from), `v${step}${basename(from)}`);
      session.move(from, to);
      undo.push(() => (to === null ? session.save(path, before) : session.move(to, from)));
    }
    story.push(`${action} ${path}`);
    const answer = await session.check(story.join(', '));
    report = answer.report;
    reused += Number(answer.reused && action === 'type' && session.textOf(path) !== before);
  }
  return reused;
}

test.each(FRAMEWORKS)('any series of changes to a project on %s gives the report of a cold analysis', async (framework) => {
  const pick = picker(SEED * 1000 + FRAMEWORKS.indexOf(framework));
  const folders = foldersOf(framework);
  const steps = Math.ceil(Math.min(STEPS[framework] ?? 300, 100 * folders.length) / folders.length);
  let reused = 0;
  for (const folder of folders) reused += await wander(folder, steps, pick);
  if (framework !== 'spring') expect(reused).toBeGreaterThan(0);
});

const SHOP = {
  'main.ts': `import { Container } from 'inversify';
import { Cart, Till } from './shop';
export const container = new Container();
container.bind(Cart).toSelf();
container.bind(Till).toSelf().inSingletonScope();
container.get(Till);
`,
  'shop.ts': `import { inject, injectable } from 'inversify';
import { container } from './main';
@injectable()
export class Cart {
  total() { return 0; }
}
@injectable()
export class Till {
  ring() { return 1; }
  @inject(Cart) cart;
}
`,
  'notes.ts': 'export const notes = [];\n',
};

describe('the program is followed again only for an edit that may change its wiring', () => {
  test.each([
    ['a comment', 'main.ts', 'export', '// The root.\nexport', true],
    ['the body of a method', 'shop.ts', 'return 0;', 'const sum = 1;\n this.last = sum;\n return sum;', true],
    ['a file that nothing imports', 'notes.ts', '[]', '[1', true],
    ['an ignore comment', 'shop.ts', '  @inject(', '  // beanscope-ignore captive-dependency\n  @inject(', true],
    ['a method that starts to ask the container', 'shop.ts', 'return 1;', 'return container.get(Cart);', false],
    ['a method that starts to build a bean', 'shop.ts', 'return 0;', 'return new Till();', false],
    ['a new injection', 'shop.ts', 'ring()', '@inject(Cart) spare;\n ring()', false],
    ['a changed binding', 'main.ts', '.inSingletonScope()', '', false],
    [
      'a file that starts to make a container',
      'notes.ts',
      '[]',
      "new (require('inversify').Container)(); // new Container",
      false,
    ],
    ['a syntax error in a method', 'shop.ts', 'return 0;', 'return (;', false],
  ])('%s', async (_, path, old, text, reused) => {
    const session = new Session(writeFiles(scratchFolder(), SHOP));
    expect((await session.check()).report.injections).toHaveLength(1);
    session.unsaved.set(path, SHOP[path].replace(old, text));
    expect((await session.check()).reused).toBe(reused);
    session.unsaved.clear();
    await session.check();
  });

  test('a configuration applies from the moment that it is written or edited', async () => {
    const session = new Session(writeFiles(scratchFolder(), SHOP));
    await session.check();
    session.save('beanscope.config.json', '{ "exclude": ["main.ts"] }');
    await session.check();
    session.unsaved.set('beanscope.config.json', '{}');
    expect((await session.check()).report.beans).toHaveLength(2);
  });
});

test('the extension host rebuilds each report from the differences that the built worker sends', async () => {
  const many = Array.from({ length: 6 }, (_, index) => `container.bind('n${index}').toConstantValue(${index});\n`).join('');
  const folder = writeFiles(scratchFolder(), { ...SHOP, 'main.ts': SHOP['main.ts'] + many });
  const client = new WorkerClient(join(root, 'dist/worker.js'));
  const ask = (unsaved) => client.analyze({ folder, changed: [], unsaved, observation: null, load: null });
  const moved = (lines) => [['shop.ts', '\n'.repeat(lines) + SHOP['shop.ts']]];
  try {
    const first = await ask([]);
    const second = await ask(moved(1));
    expect(second).toEqual(await coldReport(folder, new Map(moved(1))));
    expect(second.beans.at(-1)).toBe(first.beans.at(-1));
    const [, overtaking] = await Promise.all([ask(moved(2)), ask(moved(3))]);
    expect(overtaking).toEqual(await coldReport(folder, new Map(moved(3))));
    client.forget(folder);
    expect(await ask([])).toEqual(first);
  } finally {
    client.dispose();
  }
});
