import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { analyze } from '../../analyzer/analyze';
import { CONFIG_KEYS, SEVERITY_CHOICES } from '../../analyzer/config/config';
import { RULE_TABLE } from '../../analyzer/model/rule-table';
import { openProject } from '../../analyzer/open-project';
import schema from '../../schema/config.schema.json';
import { beanscope } from '../support/cli.mjs';
import { scratchFolder, writeFiles } from '../support/folders.mjs';
import { analyzeFolder, IMPORTS, readable, START } from '../support/nest-project.mjs';

const CONFIG = 'beanscope.config.json';
const job = (name, methods = "@Cron('* * * * *') run() {}") =>
  `${IMPORTS}@Injectable({ scope: Scope.REQUEST })\nexport class ${name} {\n  ${methods}\n}\n`;
const APP = {
  'src/main.ts': `${IMPORTS}import { Job } from './jobs/job';\n@Module({ providers: [Job] }) class AppModule {}${START}`,
  'src/jobs/job.ts': job('Job'),
  'old/main.ts': `${job('Old')}@Module({ providers: [Old] }) class AppModule {}${START}`,
};
const projectWith = (files) => writeFiles(scratchFolder(), { ...APP, ...files });
const configured = (config) => analyzeFolder(projectWith({ [CONFIG]: config }));
const isValid = new Ajv({ keywords: ['allowComments', 'allowTrailingCommas'] }).compile(schema);

describe('beanscope.config.json', () => {
  test('the schema has the keys, rules and severities that are read', () => {
    expect(Object.keys(schema.properties)).toEqual(CONFIG_KEYS);
    expect(schema.definitions.severity.enum).toEqual(SEVERITY_CHOICES);
    expect(Object.entries(schema.properties.severities.properties).map(([name, { description }]) => [name, description])).toEqual(
      Object.entries(RULE_TABLE).map(([name, { description }]) => [name, description]),
    );
  });

  test.each([
    [
      { severities: { 'lost-lifecycle': 'warning' } },
      ['warning lost-lifecycle Job', 'warning lost-lifecycle Old'],
      ['Job', 'Old'],
    ],
    [{ severities: { 'lost-lifecycle': 'off' } }, [], ['Job', 'Old']],
    [{ exclude: ['old'] }, ['error lost-lifecycle Job'], ['Job']],
    [{ include: ['.\\old\\'] }, ['error lost-lifecycle Old'], ['Old']],
    [{ include: ['src/**/*.ts'], exclude: ['**/jobs/**'] }, [], ['Job']],
  ])('%j', (config, warnings, names) => {
    expect(configured(config)).toMatchObject({ warnings, names, gaps: [], config: { file: CONFIG, problems: [] } });
    expect(isValid(config)).toBe(true);
  });

  test.each([
    [{ exlude: [] }, 2, 'There is no key "exlude". Did you mean "exclude"?'],
    [{ severities: { 'scoped-gte': 'off' } }, 3, 'There is no rule "scoped-gte". Did you mean "scoped-get"?'],
    [{ severities: { 'scoped-get': 'warn' } }, 3, 'The severity of scoped-get cannot be "warn". Did you mean "warning"?'],
    [{ severities: { 'scoped-get': 2 } }, 3, 'The choices are "error", "warning", "info" and "off".'],
    [{ include: 'src' }, 2, '"include" must be a list, and is "src".'],
    [{ include: ['!old'] }, 3, 'under "exclude"'],
    [{ profiles: ['a', 1] }, 4, 'A profile must be a string, and is 1.'],
    [{ baseline: '' }, 2, '"baseline" must not be empty.'],
    [[], 1, 'The configuration must be an object, and is a list.'],
  ])('%j is named with its line, and the analysis goes on', (config, line, message) => {
    const report = configured(JSON.stringify(config, null, 2));
    expect(report.config.problems).toMatchObject([
      { message: expect.stringContaining(message), location: { file: CONFIG, line } },
    ]);
    expect([report.warnings.length, isValid(config)]).toEqual([2, false]);
  });

  test('a fault stops the command line with exit 2, before a test command runs', async () => {
    const cwd = projectWith({ [CONFIG]: '{\n  "exclude": []\n  "baseline": "gone.json"\n}' });
    const stderr = expect.stringMatching(
      /^beanscope: beanscope\.config\.json:3:3: This is not valid JSON: comma expected\.\n.*:3:15: There is no file "gone.json"/,
    );
    for (const args of [['analyze'], ['run', 'node', '-p', '1']])
      expect(await beanscope(args, { cwd })).toEqual({ code: 2, stdout: '', stderr });
  });

  test('it may have comments, trailing commas and any encoding, and lie above the folder', () => {
    const text = '\ufeff// ours\r\n{ "profiles": ["größe",], "exclude": ["src/jobs"], }';
    const project = openProject(join(projectWith({ [CONFIG]: Buffer.from(text, 'utf16le') }), 'src'), { cache: false });
    expect([project.config.profiles, analyze(project).findings]).toEqual([['größe'], []]);
    expect(openProject(projectWith({}), { cache: false }).config.profiles).toBeNull();
  });

  test('a glob that an editor has garbled is pointed out, since it would match nothing', () => {
    const { problems } = configured('{\n"exclude": ["gr\ufffd\ufffde"] }').config;
    expect(problems).toMatchObject([{ message: expect.stringContaining('UTF-8'), location: { line: 2 } }]);
  });

  test('globs that leave nothing are pointed out', () => {
    expect(configured({ include: ['scr'] }).gapTexts).toEqual([expect.stringContaining('leave no file')]);
  });

  test('an open project follows it, saved or not', () => {
    const project = openProject(projectWith({}), { cache: false });
    const names = () => readable(analyze(project)).names;
    expect(names()).toEqual(['Job', 'Old']);
    writeFiles(project.root, { [CONFIG]: { exclude: ['old'] } });
    project.changed(CONFIG);
    expect(names()).toEqual(['Job']);
    project.setUnsaved(new Map([[CONFIG, '{ "exclude": ["src"] }']]));
    expect(names()).toEqual(['Old']);
  });

  test('what an excluded file may supply is a gap, and not missing', () => {
    const main = `${IMPORTS}@Injectable() class A { constructor(@Inject('RATE') rate, @Inject('TAX') tax) {} }\n@Module({ providers: [A] }) class AppModule {}${START}`;
    const report = analyzeFolder(
      projectWith({ 'src/main.ts': main, 'old/rate.ts': "provide('RATE')", [CONFIG]: { exclude: ['old'] } }),
    );
    expect(report.findings.map(({ message }) => message)).toEqual([expect.stringContaining('TAX')]);
    expect(report.gapTexts).toEqual([expect.stringContaining('the excluded old/rate.ts may')]);
  });
});

describe('a baseline', () => {
  const written = async (files = {}) => {
    const cwd = projectWith(files);
    const result = await beanscope(['analyze', '--write-baseline', 'known.json'], { cwd });
    expect(result).toMatchObject({ code: 0, stderr: 'beanscope: wrote 2 findings to known.json\n' });
    return cwd;
  };

  test('survives moved lines, a formatter and moved files, and hides nothing new', async () => {
    const cwd = await written({ [CONFIG]: { baseline: 'known.json' } });
    writeFiles(cwd, { 'src/jobs/job.ts': `// moved\n\n${job('Job', '@Cron("* * * * *")\n\trun() {}')}` });
    renameSync(join(cwd, 'old'), join(cwd, 'older'));
    expect(await beanscope(['analyze'], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('silenced: 2 by the baseline'),
    });
    expect((await beanscope(['analyze', '--no-baseline'], { cwd })).code).toBe(1);

    writeFiles(cwd, { 'src/jobs/job.ts': job('Job', "@Cron('* * * * *') sweep() {}\n@Cron('* * * * *') run() {}") });
    expect(analyzeFolder(cwd).findings.map(({ summary }) => summary)).toEqual([expect.stringContaining('sweep()')]);
    writeFiles(cwd, { 'src/jobs/job.ts': job('Job', '') });
    expect((await beanscope(['analyze'], { cwd })).stdout).toContain('No longer found: 1 finding of the baseline');
  });

  test('is not written over another kind of file', async () => {
    const cwd = projectWith({ [CONFIG]: '{}' });
    const { code, stderr } = await beanscope(['analyze', '--write-baseline', CONFIG], { cwd });
    expect([code, stderr, readFileSync(join(cwd, CONFIG), 'utf8')]).toEqual([2, expect.stringContaining('is no baseline'), '{}']);
  });

  test('applies to another checkout, and is written the same again', async () => {
    const cwd = await written();
    const text = readFileSync(join(cwd, 'known.json'), 'utf8');
    expect((await beanscope(['analyze', projectWith({}), '--baseline', 'known.json'], { cwd })).code).toBe(0);
    await beanscope(['analyze', '--baseline', 'known.json', '--write-baseline', 'known.json'], { cwd });
    expect(readFileSync(join(cwd, 'known.json'), 'utf8')).toBe(text);
  });

  test.each([
    [undefined, 'known.json: no such file'],
    ['{}', 'known.json:1:1: This is no Beanscope baseline.'],
    ['{ "format": "beanscope-baseline",\n"version": 2 }', 'known.json:2:12: This baseline has format 2'],
    ['{ "format": "beanscope-baseline", "version": 1, "findings": [\n{}] }', 'known.json:2:1: A finding needs "rule"'],
    ['{ "findings": [\n<<<<<<< HEAD\n] }', 'known.json:2:1: This is not valid JSON'],
  ])('a wrong one gets exit 2 (%#)', async (text, cause) => {
    const cwd = projectWith(text === undefined ? {} : { 'known.json': text });
    expect(await beanscope(['analyze', '--baseline', 'known.json'], { cwd })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});
