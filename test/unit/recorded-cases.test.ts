import { expect, test } from 'vitest';
import { analyzeFolder } from '../support/nest-project.mjs';
import { RECORDINGS } from '../support/recordings.mjs';

test.each(RECORDINGS)('$name has the beans, edges and findings that were recorded', ({ folder, observed }) => {
  const report = analyzeFolder(folder);
  const recorded = new Set(observed.beans.map(({ bean }) => bean));
  const beans = report.beans
    .filter(({ external }) => !external)
    .map((bean) => `${report.label(bean.id)} ${bean.declaredScope} ${bean.effectiveScope}`);
  expect(beans.sort()).toEqual(observed.beans.map(({ bean, declared, effective }) => `${bean} ${declared} ${effective}`).sort());

  const edges = report.edges.filter((edge) => edge.split(' > ').every((name) => recorded.has(name)));
  expect(edges).toEqual(observed.edges.map((edge) => edge.join(' > ')).sort());

  // A cycle may be reported on any of its beans.
  const anyBean = (text) => text.replace(/(circular-dependency).*/, '$1');
  expect(report.warnings.map(anyBean)).toEqual(
    observed.findings.map(({ severity, rule, bean }) => anyBean(`${severity} ${rule} ${bean}`)).sort(),
  );
  expect(report.gaps).toEqual([]);
});
