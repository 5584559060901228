import { expect, test } from 'vitest';
import { analyzeApp } from '../support/nest-project.mjs';

test.each([
  ['[A]', (name) => `[...${name}, ...${name}]`, 'v60'],
  ['[A]', (name) => `${name}.concat(${name})`, 'v60'],
  ["'a'", (name) => `${name} + ${name}`, '[{ provide: v60, useClass: A }]'],
])('a constant that doubles sixty times from %s is a gap', (first, doubled, providers) => {
  const constants = Array.from({ length: 60 }, (_, index) => `const v${index + 1} = ${doubled(`v${index}`)};`).join('\n');
  const report = analyzeApp(
    `class A {} const v0 = ${first}; ${constants} @Module({ providers: ${providers} }) class AppModule {}`,
  );
  expect(report.warnings).toEqual([]);
  expect(report.gaps).not.toEqual([]);
  expect(report.gapTexts.join()).not.toContain('The analysis of');
});
