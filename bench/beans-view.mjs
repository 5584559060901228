// usage: node bench/beans-view.mjs <folder>
// Measures what the Beans view costs the extension host after an edit, against merely receiving the report.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildBundles, root } from '../scripts/steps.mjs';

const ROUNDS = 20;

buildBundles();
const args = [join(root, 'dist/cli.js'), 'analyze', process.argv[2] ?? '.', '--format', 'json'];
const report = JSON.parse(spawnSync(process.execPath, args, { maxBuffer: 1 << 30, encoding: 'utf8' }).stdout);
const contents = `export * from './extension/navigation/bean-rows'; export * from './extension/analysis/snapshot';`;
const bundle = await build({
  stdin: { contents, resolveDir: root },
  bundle: true,
  platform: 'node',
  format: 'esm',
  write: false,
});
const { BeanRows, Snapshot } = await import(`data:text/javascript,${encodeURIComponent(bundle.outputFiles[0].text)}`);

/** CPU milliseconds for each round. */
function cost(task) {
  task();
  const before = process.cpuUsage();
  for (let round = 0; round < ROUNDS; round += 1) task();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / ROUNDS;
}

const walk = (rows, isOpen) => rows.forEach((row) => isOpen(row) && walk(row.children?.() ?? [], isOpen));
const rowsOf = (isOpen) => () => walk(new BeanRows({ snapshot: new Snapshot(report), observation: null }).top(), isOpen);
const floor = cost(() => structuredClone(report));
console.log(`${report.beans.length} beans. Copying the report: ${floor.toFixed(1)} ms of CPU time`);
for (const [name, isOpen] of Object.entries({ 'as it opens': (row) => row.isOpen, 'every bean shown': (row) => !row.bean })) {
  const time = cost(rowsOf(isOpen));
  console.log(`${name}: ${time.toFixed(1)} ms, ${(time / floor).toFixed(2)} times that`);
}
