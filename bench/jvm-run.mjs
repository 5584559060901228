// usage: node bench/jvm-run.mjs [--rounds N] [folder -- command...]
// Measures `beanscope run` against the same test command without it, on the given folder or else on the Spring example.
import { spawnSync } from 'node:child_process';
import { readFileSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs, stripVTControlCharacters } from 'node:util';
import { buildBundles, install, root } from '../scripts/steps.mjs';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { rounds: { type: 'string', default: '5' } } });
const [given, ...command] = positionals.length > 0 ? positionals : [join(root, 'examples/spring'), 'mvn', '-B', 'test'];
const folder = resolve(process.env.INIT_CWD ?? '.', given);
const rounds = Number(values.rounds);
if (command.length === 0 || !(rounds >= 1)) {
  console.error('usage: node bench/jvm-run.mjs [--rounds N] [folder -- command...]');
  process.exit(2);
}

/** Surefire's line for each class and its total, without their times. */
function resultsIn(output) {
  const lines = stripVTControlCharacters(output).match(/Tests run: .*|\d+ tests? completed.*/g) ?? [];
  return lines.map((line) => line.replace(/, Time elapsed: \S+ s/, ''));
}

/** The shell's `times` ends with the CPU time of all that the shell waited for. */
function measure(words) {
  const start = performance.now();
  const { status, output } = spawnSync('sh', ['-c', '"$@" 3>&-; code=$?; times >&3; exit $code', 'sh', ...words], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  const wall = (performance.now() - start) / 1000;
  const times = [...output[3].matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const cpu = times.reduce((total, [, minutes, seconds]) => total + 60 * minutes + Number(seconds), 0);
  const results = resultsIn(output[1] + output[2]);
  return { wall, cpu, total: results.at(-1), outcome: [`exit code ${status}`, ...results.sort()].join('\n') };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

install('.');
buildBundles();
const scratch = mkdtempSync(join(tmpdir(), 'beanscope-bench-'));
try {
  const report = join(scratch, 'report.json');
  const commands = {
    plain: command,
    probed: [process.execPath, join(root, 'dist/cli.js'), 'run', '--format', 'json', '--out', report, '--', ...command],
  };
  // This one downloads and compiles, and is not timed.
  const expected = measure(command);
  const measured = { plain: [], probed: [] };
  for (let round = 0; round < rounds; round += 1) {
    // They take turns to go first, so that whatever else the machine does falls on both.
    for (const side of round % 2 === 0 ? ['plain', 'probed'] : ['probed', 'plain']) {
      const each = measure(commands[side]);
      if (each.outcome !== expected.outcome)
        throw new Error(`The ${side} run gave\n${each.outcome}\nand not\n${expected.outcome}`);
      measured[side].push(each);
    }
  }
  const { run } = JSON.parse(readFileSync(report, 'utf8'));
  if (!run.attached || run.notes.length > 0) throw new Error(run.notes.join(' '));

  const row = (field) => {
    const [plain, probed] = [measured.plain, measured.probed].map((side) => median(side.map((each) => each[field])));
    const ratios = measured.probed.map((each, at) => (each[field] / measured.plain[at][field]).toFixed(2));
    const rounded = (number) => Number(number.toFixed(2));
    return {
      'plain s': rounded(plain),
      'probed s': rounded(probed),
      ratio: rounded(probed / plain),
      'by round': ratios.join(' '),
    };
  };
  console.log(`${command.join(' ')} on ${cpus().length} cores of ${cpus()[0].model}; medians of ${rounds} rounds`);
  console.log(
    `Every run: ${[expected.outcome.split('\n')[0], expected.total ?? []].flat().join('; ')}. ${run.contexts} contexts were seen.`,
  );
  console.table({ wall: row('wall'), CPU: row('cpu') });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
