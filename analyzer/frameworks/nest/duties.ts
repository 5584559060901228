// What Nest calls on a bean of its own accord, and what becomes of that when the bean is scoped.
import type { Duty } from '../../model/wiring';
import { usesFields } from '../../typescript/class-state';
import { lineageOf, locateClass, locateIn, membersOf, methodsOf, type OwnedMember } from '../../typescript/evaluate/lineage';
import type { ClassValue } from '../../typescript/evaluate/values';
import { hasDecorator, memberDecoratorsOf, roleOf } from './class-metadata';
import { isNestCall } from './library';
import type { VersionTraits } from './versions';

const HOOKS = new Map<string, Duty['kind']>([
  ['onModuleInit', 'start-hook'],
  ['onApplicationBootstrap', 'start-hook'],
  ['onModuleDestroy', 'destroy-hook'],
  ['beforeApplicationShutdown', 'destroy-hook'],
  ['onApplicationShutdown', 'destroy-hook'],
]);
export const START_HOOKS = [...HOOKS].filter(([, kind]) => kind === 'start-hook').map(([name]) => name);
const JOBS = ['Cron', 'Interval', 'Timeout'];
const CONNECTION_HOOKS = new Set(['handleConnection', 'handleDisconnect']);
const UNCONSTRUCTED = 'runs on an object whose constructor never ran';

function isEmpty({ member: { value } }: OwnedMember): boolean {
  return value?.kind === 'function' && value.facts.body.length === 0;
}

function methodDuty(value: ClassValue, method: OwnedMember): Duty | null {
  const { member, owner } = method;
  const hook = HOOKS.get(member.name);
  const job = member.decorators && JOBS.find((name) => hasDecorator(memberDecoratorsOf(method), name));
  if (job) {
    // The scheduler skips a request-scoped bean with a logged warning. Of a transient it takes the placeholder that Nest keeps.
    const lostIn = { request: 'never runs', ...(usesFields(value, member) && { prototype: UNCONSTRUCTED }) };
    return { kind: 'job', name: `@${job} job ${member.name}()`, lostIn, location: locateIn(owner, member.nameSpan) };
  }
  return hook && !isEmpty(method)
    ? { kind: hook, name: `${member.name}()`, lostIn: {}, location: locateIn(owner, member.nameSpan) }
    : null;
}

function gatewayDuties(value: ClassValue, version: VersionTraits): Duty[] {
  const servers = membersOf(value).filter(
    (each) => each.member.decorators && hasDecorator(memberDecoratorsOf(each), 'WebSocketServer'),
  );
  const setByNest = new Set(servers.map(({ member }) => member.name));
  return methodsOf(value).flatMap((method): Duty | [] => {
    const { member, owner } = method;
    const isHandler = CONNECTION_HOOKS.has(member.name) || hasDecorator(memberDecoratorsOf(method), 'SubscribeMessage');
    const isHollow = member.name === 'afterInit' || (isHandler && !version.buildsScopedGateways);
    if (!isHollow && !isHandler) return [];
    const lostIn = isHollow && usesFields(value, member, setByNest) ? { request: UNCONSTRUCTED } : {};
    return { kind: 'handler', name: `gateway method ${member.name}()`, lostIn, location: locateIn(owner, member.nameSpan) };
  });
}

export function dutiesOf(value: ClassValue, version: VersionTraits): Duty[] {
  const duties = methodsOf(value).flatMap((method) => methodDuty(value, method) ?? []);
  if (roleOf(value) === 'gateway') duties.push(...gatewayDuties(value, version));
  // A strategy registers itself with Passport in its constructor.
  if (isNestCall(lineageOf(value).root, 'PassportStrategy')) {
    duties.push({
      kind: 'handler',
      name: 'Passport strategy',
      lostIn: { request: 'is never registered' },
      location: locateClass(value),
    });
  }
  return duties;
}
