// A large report as a view gets it, made without an analysis.

const AREAS = ['billing', 'catalog', 'editor', 'files', 'git', 'search', 'terminal', 'users'];
const HUBS = 3;

export const meaning = (word, instances, lifetime) => ({
  word,
  instances,
  lifetime,
  hint: '',
  runsHooks: true,
  gettable: true,
  captive: { injected: null, stored: null },
});
const SCOPES = {
  singleton: meaning('singleton', 'one instance', 3),
  request: meaning('request-scoped', 'one instance per request', 1),
  prototype: meaning('prototype', 'one instance per use', 'holder'),
};

function beanAt(index, perModule, isOneContainer) {
  const module = Math.floor(index / perModule);
  const area = AREAS[module % AREAS.length];
  const name = index < HUBS ? `Hub${index}` : `Service${index}`;
  const place = (file) => ({ file: `src/${area}/part${module}/${file}.ts`, line: 1, column: 1, endLine: 1, endColumn: 2 });
  const container = isOneContainer ? 'application' : `Part${module}Module`;
  const scope = index % 10 === 9 ? 'request' : 'singleton';
  return {
    id: name,
    name,
    className: name,
    framework: 'container',
    container,
    containerId: container,
    importedBy: null,
    role: 'bean',
    madeBy: 'class',
    declaredScope: scope,
    effectiveScope: scope,
    scopeVariant: null,
    scopeCause: null,
    condition: null,
    external: false,
    observedOnly: false,
    location: place(name),
    registration: place('module'),
  };
}

/** Builds the singletons, and then ten request beans in each request until there are enough instances. */
function runOf(beans, total) {
  const timeline = { unit: 'ms', moments: [], periods: [], instances: [], leftOut: { instances: 0, periods: 0 } };
  const { moments, periods, instances } = timeline;
  const counts = Object.fromEntries(beans.map(({ id }) => [id, { created: 0, destroyed: 0 }]));
  const pass = (kind, of) => moments.push({ kind, of, t: moments.length / 10 }) - 1;
  const during = (kind, name, build) => {
    const index = periods.push({ kind, name, start: pass('begin', periods.length), ended: true, within: null }) - 1;
    build(index);
    periods[index].end = pass('end', index);
  };
  const create = ({ id }, scope) => {
    const created = pass('create', instances.length);
    const holders = instances.at(-1)?.scope === scope ? [instances.length - 1] : [];
    counts[id].created += 1;
    instances.push({ bean: id, created, destroyed: null, context: 0, scope, test: null, cause: null, holders, ms: 0, hooks: [] });
  };
  const scoped = beans.filter(({ effectiveScope }) => effectiveScope === 'request');
  during('context', 'application', () => {
    for (const bean of beans) if (bean.effectiveScope === 'singleton') create(bean, null);
    while (instances.length < total)
      during('scope', 'request', (scope) => {
        for (let made = 0; made < 10 && instances.length < total; made += 1)
          create(scoped[instances.length % scoped.length], scope);
      });
  });
  return { instances: counts, timelines: { observed: timeline } };
}

/** Each bean holds the one before it, one far away and a hub. One in a hundred keeps a request bean, which is a warning. */
export function generateReport({ beans: count, instances = 0, perModule = 20, isOneContainer = false, hasWarnings = true }) {
  const beans = Array.from({ length: count }, (_, index) => beanAt(index, perModule, isOneContainer));
  const injections = beans.slice(HUBS).flatMap((bean, offset) => {
    const index = offset + HUBS;
    return [...new Set([index - 1, (index * 7919) % (index - 1), index % HUBS])].map((held) => ({
      from: bean.id,
      to: beans[held].id,
      token: beans[held].name,
      via: 'direct',
      point: 'constructor',
      optional: false,
      location: bean.location,
    }));
  });
  const findings = beans
    .filter((_, index) => hasWarnings && index % 100 === 50)
    .map(({ id, location }, index) => ({
      rule: 'captive-dependency',
      severity: 'warning',
      summary: `keeps one Service${index * 100 + 49}`,
      message: `${id} keeps one Service${index * 100 + 49}.`,
      bean: id,
      path: [id, `Service${index * 100 + 49}`],
      steps: [],
      location,
    }));
  const frameworks = [{ id: 'container', title: 'beanscope/container', scopes: SCOPES }];
  return { schemaVersion: 1, frameworks, beans, injections, findings, gaps: [], ...(instances > 0 && runOf(beans, instances)) };
}
