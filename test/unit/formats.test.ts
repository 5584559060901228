import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { beanscope } from '../support/cli.mjs';
import { NEST, root, scratchFolder, writeFiles } from '../support/folders.mjs';
import { IMPORTS, START } from '../support/nest-project.mjs';
import { VERSION_1_TRACE } from '../support/traces.mjs';

const require = createRequire(import.meta.url);
const SCHEMA = join(root, 'test/sarif/node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
const ajv = require('ajv-formats')(new (require('ajv'))({ strict: false, unicodeRegExp: false }));
// Its header names draft 4, which Ajv has dropped. The rest means the same in later drafts.
const validate = ajv.compile({ ...JSON.parse(readFileSync(SCHEMA, 'utf8')), $schema: undefined, id: undefined });

const NAMES = [
  'a"] --> x["',
  '<img src=x>',
  '[a](b)',
  '%%{init: {}}%%',
  'direction TB',
  '$$x$$ fa:fa-car',
  '`**b**`',
  'a\nend',
  '#35; größe',
  '',
];
const source = `${IMPORTS}@Injectable() class A { constructor(@Inject('[a](c)') a) {} }
@Module({ providers: [A, ${NAMES.map((name) => `{ provide: ${JSON.stringify(name)}, useValue: 1 }`)}] }) class AppModule {}${START}`;
const ODD = writeFiles(scratchFolder('odd [1] #'), { 'a b/größe #1.ts': source, 'broken.ts': `${IMPORTS}@Module({ class {` });

async function sarif(...args) {
  const log = JSON.parse((await beanscope([...args, '--format', 'sarif'])).stdout);
  expect([validate(log), validate.errors]).toEqual([true, null]);
  return log.runs[0];
}

test('SARIF is valid, and has each finding with its rule, place and path', async () => {
  const { results, tool } = await sarif('report', VERSION_1_TRACE, '--dir', NEST[11], '--source-root', root);
  const physicalLocation = {
    artifactLocation: { uri: 'examples/nest/src/reminders/reminder.job.ts' },
    region: { startLine: 16, startColumn: 3 },
  };
  expect(results).toMatchObject([{ ruleId: 'lost-lifecycle', level: 'error', locations: [{ physicalLocation }] }]);
  expect([tool.driver.rules[results[0].ruleIndex].id, results[0].relatedLocations.length]).toEqual(['lost-lifecycle', 3]);
  expect((await sarif('analyze', NEST[11], '--all')).results.map(({ level }) => level)).toContain('note');
  expect((await sarif('analyze', scratchFolder())).results).toEqual([]);
  expect(validate({ version: '2.1.0', runs: [{}] })).toBe(false);
});

test('in SARIF odd paths are URIs, names make no links, and gaps are notifications', async () => {
  const { results, invocations } = await sarif('analyze', ODD);
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('a%20b/gr%C3%B6%C3%9Fe%20%231.ts');
  expect(results[0].message.text).toContain('\\[a\\](c)');
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('broken.ts');
});

test('Mermaid has the beans with their scopes, counts and findings', async () => {
  const { stdout } = await beanscope(['report', VERSION_1_TRACE, '--dir', NEST[11], '--format', 'mermaid']);
  const [, service] = /(b\d+)\["OrderService<br>request-scoped \(declared singleton\)<br>12 instances"\]\n/.exec(stdout);
  const [, job] = /(b\d+)\["ReminderJob<br>.*<br>error lost-lifecycle"\]:::error\n/.exec(stdout);
  expect(stdout).toMatch(new RegExp(`^flowchart LR\n[^]*subgraph c\\d+\\["OrdersModule"\\][^]* ${job} --> ${service}\n`));
});

test('in Mermaid any name stays text', async () => {
  const { stdout } = await beanscope(['analyze', ODD, '--format', 'mermaid']);
  const labels = [...stdout.matchAll(/^ +b\d+\["(.*?)<br>/gm)].map(([, label]) => label);
  expect(labels.join('').replace(/#\d+;/g, '')).toMatch(/^[\p{L}\d (),-]*$/u);
  expect(stdout).not.toMatch(/direction\s|#36;#36;|#58;fa-/);
  const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code))));
  expect(decoded.map((label) => label.replaceAll('\u2060', ''))).toEqual([
    'A',
    ...NAMES.map((name) => name.replace('\n', '\ufffd') || ' '),
  ]);
});
