// Steers a Node test runner from inside its own process, so that the user's command stays as it is, whatever it wraps the
// runner in, and no name passes through a shell. These functions are written to a script as text: each may use only its arguments.
import type * as childProcess from 'node:child_process';
import type * as fs from 'node:fs';
import type * as path from 'node:path';

export interface Plan {
  /** Null for all. */
  files: string[] | null;
  /** Regular expressions: for tests with their suites in front, and for their own names. Null for all. */
  names: { full: string; own: string } | null;
  hasSubtests: boolean;
  /** Where results go, and where the scripts for Jest's filter and Node's reporter are. */
  folder: string;
}

export interface Steering extends Plan {
  load: NodeJS.Require;
  isChosen: (file: string) => boolean;
  /** A file of this process, without its ending. */
  results: string;
  /** Leaves alone any runner that the tests themselves start. */
  claim: () => void;
}

/** Whether a file that ran is this source, or was compiled from it into a folder such as dist/ or build/esm/. */
export function isBuiltFrom(ran: string, source: string): boolean {
  if (ran === source) return true;
  if (!/\.[cm]?jsx?$/.test(ran) || !/\.[cm]?tsx?$/.test(source)) return false;
  const [built = [], written = []] = [ran, source].map((file) => file.replace(/\.\w+$/, '').split(/[\\/]/));
  while (built.length > 1 && written.length > 1 && built[0] === written[0]) [built, written].forEach((each) => each.shift());
  while (built.length > 0 && built.at(-1) === written.at(-1)) [built, written].forEach((each) => each.pop());
  const stemOf = (file: string): string => file.replace(/^.*[\\/]|\.\w+$/g, '');
  return stemOf(ran) === stemOf(source) && built.length <= 2 && written.length <= Math.min(built.length, 1);
}

export function steerJest({ files, names, folder, results, claim }: Steering): void {
  claim();
  const replaced = new RegExp(`^(?:--output-?file${names ? '|-t|--test-?name-?pattern' : ''})(=|$)`, 'i');
  const given = process.argv.slice(2);
  const kept = given.filter(
    (each, at) => !/^--watch(?:All)?$/.test(each) && !replaced.test(each) && replaced.exec(given[at - 1] ?? '')?.[1] !== '',
  );
  const added = [
    '--json',
    `--outputFile=${results}.json`,
    // Paths would be added to those of the script, where a filter narrows them.
    ...(files ? [`--filter=${folder}/jest-filter.cjs`, '--passWithNoTests'] : []),
    ...(names ? [`--testNamePattern=${names.full}`] : []),
  ];
  process.argv.splice(2, Infinity, ...kept, ...added.filter((each) => !kept.includes(each)));
}

export function steerVitest({ files, names, results, claim }: Steering): void {
  claim();
  const replaced = new RegExp(`^(?:--outputFile(?:\\.json)?${names ? '|-t|--testNamePattern' : ''})(=|$)`);
  const given = process.argv.slice(2);
  const kept = given.filter((each, at) => {
    const before = given[at - 1] ?? '';
    const mayBeValue = /^-[^=]*$/.test(before) && !/^--(?:run|watch|coverage|globals|silent|no-.*)$/.test(before);
    if (replaced.test(each) || replaced.exec(before)?.[1] === '' || /^(?:--run|--watch|-w|--ui)$/.test(each)) return false;
    return each.startsWith('-') || mayBeValue || !(files ?? /^(?:run|watch|dev)$/.test(each));
  });
  const added = [
    ...(kept.some((each) => each.startsWith('--reporter')) ? [] : ['--reporter=default']),
    '--reporter=json',
    `--outputFile.json=${results}.json`,
    ...(files ? ['--passWithNoTests'] : []),
    ...(names ? [`--testNamePattern=${names.full}`] : []),
  ];
  process.argv.splice(2, Infinity, 'run', ...(files ?? []), ...kept, ...added.filter((each) => !kept.includes(each)));
}

interface MochaEntry {
  type: string;
  file?: string;
  duration?: number;
  parent?: MochaEntry;
  ctx?: { currentTest?: MochaEntry };
  titlePath: () => string[];
}

interface Mocha {
  files: string[];
  options: { grep?: RegExp; invert?: boolean };
  loadFilesAsync: (this: Mocha, ...args: unknown[]) => unknown;
  run: (this: Mocha, ...args: unknown[]) => { on: (event: string, listen: (entry: MochaEntry, error?: Error) => void) => void };
}

/** Mocha adds files from its arguments to those of its configuration, and takes one reporter, so its class is wrapped. */
export function steerMocha({ files, names, results, load, isChosen, claim }: Steering, home: string): void {
  const exported = load(home) as { prototype?: Mocha; default: { prototype: Mocha } };
  const prototype = exported.prototype ?? exported.default.prototype;
  const loadFilesAsync = Reflect.get(prototype, 'loadFilesAsync');
  const run = Reflect.get(prototype, 'run');
  // What --file names is set-up for the others.
  const isSetUp = (file: string): boolean => !/\b(?:describe|suite|context|it|test)\s*[.(]/.test(read(file, 'utf8'));
  const { appendFileSync, readFileSync: read } = load('node:fs') as typeof fs;
  const narrow = (mocha: Mocha): void => {
    claim();
    if (files) mocha.files = mocha.files.filter((file) => isChosen(file) || isSetUp(file));
    if (names) Object.assign(mocha.options, { grep: new RegExp(names.full), invert: false });
  };
  process.argv = process.argv.filter((each) => each !== '--watch' && each !== '-w');
  prototype.loadFilesAsync = function (...args) {
    narrow(this);
    return loadFilesAsync.apply(this, args);
  };
  prototype.run = function (...args) {
    narrow(this);
    const runner = run.apply(this, args);
    for (const [event, outcome] of Object.entries({ pass: 'passed', fail: 'failed', pending: 'skipped' }))
      runner.on(event, (entry, error) => {
        const titles = entry.titlePath();
        const isOwn = entry.type === 'test';
        const test = isOwn ? entry : /^"\w+ each"/.test(titles.at(-1) ?? '') ? entry.ctx?.currentTest : undefined;
        const result = {
          file: test?.file ?? entry.file ?? entry.parent?.file,
          path: test?.titlePath ? test.titlePath() : titles.slice(0, -1),
          outcome: test ? outcome : 'broken',
          message: error?.stack ?? error?.message,
          ms: entry.duration,
        };
        appendFileSync(`${results}.jsonl`, `${JSON.stringify(result)}\n`);
      });
    return runner;
  };
}

/** Node has read its own options by now, so it is started again with more. */
export function steerNodeTest({ files, names, hasSubtests, folder, results, load, isChosen, claim }: Steering): void {
  claim();
  const { readdirSync, statSync } = load('node:fs') as typeof fs;
  const nodePath = load('node:path') as typeof path;
  const filesUnder = (start: string): string[] =>
    statSync(start, { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(start, { withFileTypes: true }).flatMap((entry) => {
          if (entry.name === 'node_modules' || entry.name === '.git') return [];
          return entry.isDirectory() ? filesUnder(nodePath.join(start, entry.name)) : nodePath.join(start, entry.name);
        })
      : [start];
  const major = parseInt(process.versions.node, 10);
  const given = process.argv.slice(1);
  const narrowed = (): string[] => {
    const found = (given.length > 0 ? given : ['.']).flatMap((each) =>
      filesUnder(nodePath.resolve(each.replace(/[^\\/]*[*?{].*/, ''))),
    );
    const chosen = [...new Set(found.filter(isChosen))];
    // Of a source and what was compiled from it, the script's own endings tell which one it runs.
    const runsTypeScript = /\.[cm]?tsx?\b|\bts[,}]|tsx|ts-node|-types/.test([...given, ...process.execArgv].join(' '));
    const fitting = chosen.filter((file) => (runsTypeScript ? files?.includes(file) : /\.[cm]?js$/.test(file)));
    const paths = [fitting, chosen].find(({ length }) => length > 0) ?? files ?? [];
    return major > 20 ? paths.map((file) => file.replace(/[*[\]{}()!+@]/g, '?')) : paths;
  };
  const options = process.execArgv.filter((each) => each !== '--watch');
  const said = [...options, process.env.NODE_OPTIONS ?? ''].join(' ');
  // Before 22 a pattern is held against a test's own name, and would skip the subtests of one that matches.
  const pattern = major >= 22 ? names?.full : hasSubtests ? undefined : names?.own;
  const { pathToFileURL } = load('node:url') as { pathToFileURL: (file: string) => URL };
  const added = [
    ...(said.includes('--test-reporter') ? [] : ['--test-reporter=spec']),
    ...(said.includes('--test-reporter-destination') ? [] : ['--test-reporter-destination=stdout']),
    `--test-reporter=${pathToFileURL(nodePath.join(folder, 'node-reporter.cjs')).href}`,
    `--test-reporter-destination=${results}.jsonl`,
    ...(pattern === undefined ? [] : [`--test-name-pattern=${pattern}`]),
  ];
  const { spawnSync } = load('node:child_process') as typeof childProcess;
  const { status } = spawnSync(process.execPath, [...options, ...added, ...(files ? narrowed() : given)], { stdio: 'inherit' });
  process.exit(status ?? 1);
}

interface NodeTestEvent {
  type: string;
  data: {
    name: string;
    nesting: number;
    file?: string;
    skip?: unknown;
    todo?: unknown;
    details?: { type?: string; duration_ms?: number; error?: Error & { failureType?: string } };
  };
}

/** A reporter for node:test, whose events come in the order of the source. */
export async function* reportNodeTests(events: AsyncIterable<NodeTestEvent>): AsyncGenerator<string> {
  const titles: string[] = [];
  for await (const { type, data } of events) {
    if (type === 'test:start') titles.splice(data.nesting, Infinity, data.name);
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    const { name, nesting, file = name, skip, todo, details: { type: kind, duration_ms: ms, error } = {} } = data;
    // A file that has no tests, or that fails to load, is reported as a test of that name.
    const isFile = nesting === 0 && /\.[cm]?[jt]sx?$/.test(name) && file.endsWith(name);
    const isGroup = isFile || kind === 'suite';
    if (isGroup && (!error || error.failureType === 'subtestsFailed')) continue;
    const isSkipped = Boolean(skip ?? todo) || skip === '' || todo === '';
    const outcome = isGroup ? 'broken' : isSkipped ? 'skipped' : error ? 'failed' : 'passed';
    const message = (error?.cause as Error | undefined)?.stack ?? error?.message;
    yield `${JSON.stringify({ file, path: isFile ? [] : [...titles.slice(0, nesting), name], outcome, message, ms })}\n`;
  }
}

type Steer = (steering: Steering, home: string) => void;

/** Runs as each Node process of the command starts. */
export function steer(
  plan: Plan,
  load: NodeJS.Require,
  matches: typeof isBuiltFrom,
  runners: Record<'jest' | 'vitest' | 'mocha' | 'node', Steer>,
): void {
  if (process.env.BEANSCOPE_STEERED === plan.folder) return;
  const { existsSync, realpathSync } = load('node:fs') as typeof fs;
  const real = (file: string): string => (existsSync(file) ? realpathSync(file) : file);
  const steering: Steering = {
    ...plan,
    load,
    results: `${plan.folder}/results-${process.pid}`,
    isChosen: (file) => plan.files?.some((source) => matches(real(file), source)) ?? true,
    claim: () => void (process.env.BEANSCOPE_STEERED = plan.folder),
  };
  const program = real(process.argv[1] ?? '').replaceAll('\\', '/');
  const mocha = /^(.*\/mocha)\/(?:bin\/_?mocha|lib\/cli\/cli)(?:\.[cm]?js)?$/.exec(program)?.[1];
  if (process.execArgv.includes('--test')) runners.node(steering, '');
  else if (/\/jest(?:-cli)?\/bin\/jest(?:\.js)?$/.test(program)) runners.jest(steering, '');
  else if (program.endsWith('/vitest/vitest.mjs')) runners.vitest(steering, '');
  else if (mocha !== undefined) runners.mocha(steering, mocha);
}
