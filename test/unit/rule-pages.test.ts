import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RULE_NAMES, RULE_TABLE } from '../../analyzer/model/rule-table';
import { RULES } from '../../analyzer/rules';
import { CONTAINER_IMPORTS } from '../support/container-project.mjs';
import { root } from '../support/folders.mjs';
import { IMPORTS, START } from '../support/nest-project.mjs';
import { analyzeJavaFiles, BOOT, java } from '../support/spring-project.mjs';

const read = (file) => readFileSync(join(root, 'docs', file), 'utf8');

/** Makes a project of an example, by its heading. */
const PROJECTS = {
  NestJS: (code) => ({ 'main.ts': IMPORTS + code + (code.includes('NestFactory') ? '' : START) }),
  Spring: (code) => ({ 'src/main/java/shop/App.java': java(code.includes('ApplicationContext(') ? code : BOOT + code) }),
  Inversify: (code) => ({
    'main.ts': `import { Container, ContainerModule, inject, injectable, preDestroy } from 'inversify';\n${code}`,
  }),
  tsyringe: (code) => ({
    'main.ts': `import { container, delay, inject, injectable, instanceCachingFactory, Lifecycle, scoped, singleton } from 'tsyringe';\n${code}`,
  }),
  Awilix: (code) => ({ 'main.js': `import { aliasTo, asClass, asFunction, asValue, createContainer } from 'awilix';\n${code}` }),
  Container: (code) => ({ 'main.ts': CONTAINER_IMPORTS + code }),
};

test('every rule is in the table, and every page is of a rule', () => {
  expect(RULE_NAMES).toEqual(expect.arrayContaining(RULES.map(({ name }) => name)));
  expect(readdirSync(join(root, 'docs/rules')).sort()).toEqual(RULE_NAMES.map((name) => `${name}.md`));
});

test.each(RULE_NAMES)('%s has a row in the index and a page of four parts, whose examples show it', async (name) => {
  const { severity, description } = RULE_TABLE[name];
  const page = read(`rules/${name}.md`);
  const row = read('rules.md')
    .split('\n')
    .find((line) => line.startsWith(`| [${name}](rules/${name}.md) | ${severity} |`));
  expect(row).toContain(description);
  expect(page).toContain(`# ${name}\n\n${description}\n`);
  expect(page.match(/^## .*/gm)).toEqual(['## Cause', '## Example', '## Fixes', '## When to ignore it']);
  for (const [, framework, code] of page.matchAll(/^### (.*)\n\n```\w+\n([^]*?)```/gm)) {
    const shown = (await analyzeJavaFiles(PROJECTS[framework](code))).findings.filter(
      (finding) => finding.severity !== 'info' || finding.rule === name,
    );
    expect([framework, ...new Set(shown.map((finding) => `${finding.severity} ${finding.rule}`))]).toEqual([
      framework,
      `${severity} ${name}`,
    ]);
  }
});
