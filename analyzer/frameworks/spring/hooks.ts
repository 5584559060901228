// The methods that Spring calls on a bean of its own accord.
import { methodsOf, overloadsOf, type Method } from '../../java/members';
import { librarySupertype } from '../../java/types';
import { memoized } from '../../model/collections';
import type { Location } from '../../model/location';
import { classesIn, classMetas, find, memberMetas } from './annotations';
import { lineOf, type Definition, type Feature } from './definition';
import { inspectedType } from './requests';

export interface Hook {
  kind: 'start-hook' | 'destroy-hook';
  name: string;
  /** Undefined for one of a library's class. */
  method: Method | undefined;
  location: Location;
}

export const hooksOf = memoized((definition: Definition): Hook[] => {
  const type = inspectedType(definition);
  const { hooks, making, registration, context } = definition;
  const annotated = (annotation: string): string[] =>
    type && context.features.has('annotations')
      ? methodsOf(type).flatMap((method) => (find(memberMetas(method), annotation) ? method.facts.name : []))
      : [];
  const each = (kind: Hook['kind'], names: (string | null)[]): Hook[] =>
    [...new Set(names)].flatMap((name) => {
      const [method] = type && name ? overloadsOf(type, name, null) : [];
      // A file's default applies only to the classes that have such a method.
      const isDefault = making.kind === 'xml' && ![...making.bean.attributes.values()].includes(name ?? '');
      if (!name || name === '(inferred)' || (!method && isDefault)) return [];
      return { kind, name, method, location: method ? method.owner.locate(method.facts.span) : registration };
    });
  return [
    ...each('start-hook', [
      ...annotated('PostConstruct'),
      librarySupertype(type, 'InitializingBean') ? 'afterPropertiesSet' : null,
      hooks.init,
    ]),
    ...each('destroy-hook', [
      ...annotated('PreDestroy'),
      librarySupertype(type, 'DisposableBean') ? 'destroy' : null,
      hooks.destroy,
    ]),
  ];
});

export interface Entry {
  /** `filter` runs for every request. `listener` is for messages. */
  kind: 'handler' | 'filter' | 'job' | 'async' | 'listener' | 'runner';
  /** "@Scheduled job run()". */
  title: string;
  method: Method;
}

const STARTUP_EVENT = /^(?:Context(?:Refreshed|Started)|Application(?:Ready|Started))Event$/;
const CALLED_BY_INTERFACE: [kind: Entry['kind'], method: string, supertypes: string[]][] = [
  ['runner', 'run', ['CommandLineRunner', 'ApplicationRunner']],
  ['runner', 'afterSingletonsInstantiated', ['SmartInitializingSingleton']],
  ['filter', 'doFilterInternal', ['OncePerRequestFilter']],
  ['filter', 'doFilter', ['Filter', 'GenericFilterBean', 'HttpFilter']],
  ['filter', 'preHandle', ['HandlerInterceptor', 'HandlerInterceptorAdapter']],
  ['filter', 'afterCompletion', ['HandlerInterceptor', 'HandlerInterceptorAdapter']],
];

/** A `@Bean` method may return a runner as a lambda, whose code is then among the steps of its set-up. */
export function isRunnerLambda({ making, type, built }: Definition): boolean {
  return making.kind === 'method' && !built?.declaration && /^(?:CommandLine|Application)Runner$/.test(type?.name ?? '');
}

export function hasFeature({ context }: Definition, feature: Feature): boolean {
  // Scheduling and advice apply within one context. The loader of an unstarted one is not in sight.
  return (feature === 'boot' ? lineOf(context) : [context]).some(({ features }) => features.has(feature));
}

export const entriesOf = memoized((definition: Definition): Entry[] => {
  const type = inspectedType(definition);
  if (!type?.declaration) return [];
  const ofClass = classMetas(type.declaration);
  return methodsOf(type).flatMap((method): Entry[] => {
    const { name, parameters, modifiers } = method.facts;
    const metas = [method, ...method.overrides].flatMap(memberMetas);
    const entry = (kind: Entry['kind'], title = 'method'): Entry[] => [{ kind, title: `${title} ${name}()`, method }];
    const listener = find(metas, 'EventListener');
    const message = find(metas, 'KafkaListener', 'RabbitListener', 'JmsListener');
    const events = listener
      ? [...classesIn(listener, 'value', 'classes').map((each) => each.name), parameters[0]?.type.name ?? '']
      : [];
    if (name === 'onApplicationEvent') events.push(parameters[0]?.type.name ?? '');
    if (find(metas, 'RequestMapping') && find(ofClass, 'Controller')) return entry('handler');
    if (find(metas, 'Scheduled') && hasFeature(definition, 'scheduling')) return entry('job', '@Scheduled job');
    const isAsync = find(metas, 'Async') ?? (modifiers.includes('public') ? find(ofClass, 'Async') : undefined);
    if (isAsync && hasFeature(definition, 'async') && !modifiers.some((each) => /private|final|static/.test(each)))
      return entry('async', '@Async method');
    if (message) return entry('listener', `@${message.name} method`);
    if (events.some((event) => STARTUP_EVENT.test(event))) return entry('runner', 'startup listener');
    const [kind] =
      CALLED_BY_INTERFACE.find(([, called, supertypes]) => called === name && librarySupertype(type, ...supertypes)) ?? [];
    return kind ? entry(kind) : [];
  });
});
