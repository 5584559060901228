// What the probes of Inversify, tsyringe and Awilix share: a root container is a context, and each child of it a scope.
import type { ObservedBean } from '../trace/events';
import { fileOfClass } from './class-files';
import { createMarks } from './marks';
import type { Recorder } from './recorder';

export interface Registered {
  framework: string;
  token: unknown;
  /** Null for a factory. */
  type: { name: unknown } | null;
  scope: string;
  effectiveScope?: string | undefined;
  isOnChild?: boolean;
  /** `created` for what a container builds on request, without a registration. */
  role?: 'bean' | 'created';
}

export interface Place {
  context: number;
  /** The child container, if it is one. */
  scope: number | undefined;
}

export interface Built {
  id: number;
  bean: number;
}

function nameOf(token: unknown): string {
  if (typeof token === 'symbol') return token.description ?? 'Symbol';
  if (typeof token === 'string' || typeof token === 'number') return String(token);
  const name: unknown = typeof token === 'function' && token.name;
  return typeof name === 'string' && name !== '' ? name : 'anonymous';
}

export function describeRegistered(registered: Registered, recorder: Recorder): ObservedBean {
  const { framework, token, type, scope, effectiveScope, isOnChild, role = 'bean' } = registered;
  return {
    framework,
    name: nameOf(token),
    className: type && nameOf(type),
    madeBy: type ? 'class' : 'factory',
    role,
    declaredScope: scope,
    effectiveScope: effectiveScope ?? (isOnChild && scope === 'singleton' ? 'container' : scope),
    container: isOnChild ? 'child container' : 'root container',
    importers: [],
    file: type && recorder.relative(fileOfClass(type)),
    containerFile: null,
  };
}

const places = createMarks<Place>();

/** Announces a container and its ancestors where they are new. These libraries have no startup. */
export function placeOf<Container extends object>(
  container: Container,
  parentOf: (child: Container) => Container | null | undefined,
  framework: string,
  recorder: Recorder,
): Place {
  const parent = parentOf(container);
  const known = places.get(container);
  // Inversify 6 lets a container be given its parent later.
  if (known && (known.scope !== undefined || !parent)) return known;
  const above = parent && placeOf(parent, parentOf, framework, recorder);
  const context = above?.context ?? recorder.context({}, framework, () => `${framework} container`);
  if (!above) recorder.writer.write({ type: 'started', context });
  const place = { context, scope: above ? recorder.scope({}, context, 'container', above.scope) : undefined };
  places.set(container, place);
  return place;
}

export function recordDestroyed({ id, bean }: Built, ranHook: boolean, recorder: Recorder): void {
  if (ranHook) recorder.writer.write({ type: 'phase', id, phase: 'pre-destroy', ms: 0 });
  recorder.writer.write({ type: 'destroy', id, bean });
}

/** Records the disposal of a container and of the instances that go with it. */
export function recordDisposal(container: object, instances: (Built & { hasHook: boolean })[], recorder: Recorder): void {
  const place = places.get(container);
  const context = place?.scope === undefined ? place?.context : undefined;
  if (context !== undefined) recorder.writer.write({ type: 'closing', context });
  for (const each of instances) recordDestroyed(each, each.hasHook, recorder);
  if (context !== undefined) recorder.writer.write({ type: 'close', context });
  if (place?.scope !== undefined) recorder.writer.write({ type: 'scope-end', id: place.scope });
}
