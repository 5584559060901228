// A dry run written out event by event: a prototype frozen in a singleton, and a request bean kept by a session bean.
import { meaning } from '../../bench/generate-report.mjs';
import { timelineOfEvents } from '../../runtime/trace/timeline';

const SCOPES = {
  Catalog: 'singleton',
  Payment: 'prototype',
  Checkout: 'singleton',
  Visit: 'request',
  Cart: 'session',
  Receipt: 'prototype',
  Audit: 'request',
  Mailer: 'singleton',
};
const NAMES = Object.keys(SCOPES);
const location = { file: 'src/shop.ts', line: 7, column: 1, endLine: 7, endColumn: 2 };
const INJECTIONS = [
  ['Checkout', 'Payment', 'direct'],
  ['Checkout', 'Catalog', 'direct'],
  ['Cart', 'Visit', 'direct'],
  ['Checkout', 'Cart', 'scoped-proxy'],
  ['Checkout', 'Receipt', 'provider'],
  ['Cart', 'Audit', 'lookup'],
  ['Receipt', 'Catalog', 'locator'],
  ['Checkout', 'Mailer', 'lazy-proxy'],
];
const POINTS = {
  direct: 'constructor',
  provider: 'provider',
  lookup: 'lookup',
  locator: 'context.get',
  'scoped-proxy': 'proxy',
  'lazy-proxy': 'lazy',
};

export function shopEvents(requests = 3, sessions = 2) {
  const events = [];
  const add = (event) => events.push({ ...event, t: events.length + 1 });
  let lastId = 100;
  const create = (name, { cause, ...rest } = {}) => {
    const made = { id: ++lastId, bean: NAMES.indexOf(name) };
    add({ type: 'create', ...made, context: 50, cause: cause && NAMES.indexOf(cause), ms: 0, ...rest });
    return made;
  };
  const destroy = (...instances) => instances.forEach((made) => add({ type: 'destroy', ...made }));

  NAMES.forEach((name, id) => add({ type: 'bean', id, name, declaredId: name }));
  add({ type: 'context', id: 50, framework: 'container', name: 'shop' });
  const catalog = create('Catalog');
  add({ type: 'phase', id: catalog.id, phase: 'post-construct', ms: 0 });
  const checkout = create('Checkout', { holds: [catalog.id, create('Payment', { cause: 'Checkout' }).id] });
  add({ type: 'started', context: 50 });
  const open = [];
  for (let request = 0; request < requests; request += 1) {
    const session = (open[request % sessions] ??= { id: ++lastId });
    if (!session.cart) add({ type: 'scope', id: session.id, context: 50, scope: 'session' });
    const scope = ++lastId;
    add({ type: 'scope', id: scope, context: 50, scope: 'request', within: session.id });
    const own = session.cart ? [] : [create('Visit', { scope, cause: 'Cart' })];
    session.cart ??= create('Cart', { scope: session.id, cause: 'Checkout', holds: [own[0].id] });
    own.push(create('Audit', { scope, cause: 'Cart' }));
    create('Receipt', { scope, cause: 'Checkout' });
    destroy(...own.reverse());
    add({ type: 'scope-end', id: scope });
  }
  add({ type: 'closing', context: 50 });
  for (const { id, cart } of open) {
    destroy(cart);
    add({ type: 'scope-end', id });
  }
  destroy(checkout);
  add({ type: 'phase', id: catalog.id, phase: 'pre-destroy', ms: 0 });
  destroy(catalog);
  add({ type: 'close', context: 50 });
  return events;
}

/** The report before any run. */
export const SHOP = {
  schemaVersion: 1,
  frameworks: [
    {
      id: 'container',
      title: 'Container',
      scopes: {
        singleton: meaning('singleton', 'one instance', 3),
        prototype: meaning('prototype', 'one instance per use', 'holder'),
      },
    },
  ],
  beans: NAMES.map((name) => ({
    id: name,
    name,
    className: name,
    framework: 'container',
    container: 'shop',
    containerId: 'shop',
    importedBy: null,
    role: 'provider',
    madeBy: 'class',
    declaredScope: SCOPES[name],
    effectiveScope: SCOPES[name],
    scopeVariant: null,
    scopeCause: null,
    condition: null,
    external: false,
    observedOnly: false,
    location,
    registration: null,
  })),
  injections: INJECTIONS.map(([from, to, via]) => ({ from, to, via, token: to, point: POINTS[via], optional: false, location })),
  findings: [
    {
      rule: 'captive-dependency',
      severity: 'warning',
      summary: 'keeps one Payment',
      message: 'Checkout keeps one Payment.',
      bean: 'Checkout',
      path: ['Checkout', 'Payment'],
      steps: [],
      location,
    },
  ],
  gaps: [],
};

export function predictedShop(requests = 3, sessions = 2) {
  const events = shopEvents(requests, sessions);
  const total = (type, bean) => events.filter((event) => event.type === type && event.bean === bean).length;
  const instances = Object.fromEntries(
    NAMES.map((name, bean) => [name, { created: total('create', bean), destroyed: total('destroy', bean) }]),
  );
  const caveats = [{ beans: ['Receipt'], message: 'Checkout asks for it in a loop, which is counted once.', location }];
  return { ...SHOP, prediction: { requests, sessions, instances, caveats }, timelines: { predicted: timelineOfEvents(events) } };
}
