import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { predictFolder } from '../support/container-project.mjs';
import { root } from '../support/folders.mjs';

const CASES = join(root, 'test/cases/spring');
const NAMES = readdirSync(CASES).filter((name) => existsSync(join(CASES, name, 'observed.json')));

test.each(NAMES)('%s has the beans, edges, findings and counts that Spring gave', async (name) => {
  const observed = JSON.parse(readFileSync(join(CASES, name, 'observed.json'), 'utf8'));
  const report = await predictFolder(join(CASES, name));
  const recorded = new Set(observed.beans.map(({ bean }) => bean));
  const beans = report.beans
    .filter(({ id }) => recorded.has(report.label(id)))
    .map((bean) => `${report.label(bean.id)} ${bean.effectiveScope}`);
  expect(beans.sort()).toEqual(observed.beans.map(({ bean, effective }) => `${bean} ${effective}`).sort());
  const among = report.edges.filter((edge) => edge.split(' > ').every((each) => recorded.has(each)));
  expect(among).toEqual(observed.edges.map((edge) => edge.join(' > ')).sort());
  expect(report.warnings).toEqual(observed.findings.map(({ severity, rule, bean }) => `${severity} ${rule} ${bean}`).sort());
  if (observed.predictable) expect(report.predicted).toMatchObject(observed.instances);
});
