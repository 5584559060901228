// Inversify calls a binding's activation handler once for each instance, after its constructor has returned. So the probe
// gives each binding a handler, and is in the stack of no constructor.
import { describeRegistered, placeOf, recordDestroyed, type Built, type Place } from '../library-beans';
import { createMarks } from '../marks';
import type { Recorder } from '../recorder';
import { cacheOf, FRAMEWORK, type Binding } from './internals';

const SCOPES: Record<string, string> = { Singleton: 'singleton', Request: 'resolution' };

/** Stands for the container that has a binding. */
export interface Owner {
  parent: () => Owner | undefined;
}

/** A snapshot's copy of a binding shares this with the original. It must not lead to either, since they cache instances. */
export interface Watched {
  owner: Owner;
  facts: Pick<Binding, 'serviceIdentifier' | 'type' | 'scope' | 'implementationType'>;
  /** In 6, `toService` is a dynamic value. */
  isAlias?: boolean;
  latest?: Built;
}

/** By the probe's activation handler. */
export const watched = createMarks<Watched>();

export function watchedOf({ onActivation }: Binding): Watched | undefined {
  return onActivation ? watched.get(onActivation) : undefined;
}

export function lifetimeOf({ facts }: Watched): string {
  return SCOPES[facts.scope ?? ''] ?? 'prototype';
}

export function placeOfOwner(owner: Owner, recorder: Recorder): Place {
  return placeOf(owner, (child) => child.parent(), FRAMEWORK, recorder);
}

export function beanOf(binding: Watched, recorder: Recorder): number {
  return recorder.bean(binding, () => {
    const { serviceIdentifier: token, type, implementationType } = binding.facts;
    const built = type === 'Instance' ? (implementationType ?? null) : null;
    const isOnChild = binding.owner.parent() !== undefined;
    return describeRegistered({ framework: FRAMEWORK, token, type: built, scope: lifetimeOf(binding), isOnChild }, recorder);
  });
}

/** The instance that a singleton binding has. An activation handler may have put another object in its place. */
export function singletonOf(binding: Binding, recorder: Recorder): Built | undefined {
  const latest = watchedOf(binding)?.latest;
  const cache = cacheOf(binding);
  if (!latest || !cache) return undefined;
  return { bean: latest.bean, id: recorder.instanceId(cache.value, latest.bean) ?? latest.id };
}

export function recordDeactivation(binding: Binding, recorder: Recorder): void {
  recorder.safely(FRAMEWORK, () => {
    const built = binding.scope === 'Singleton' && singletonOf(binding, recorder);
    if (built) recordDestroyed(built, false, recorder);
  });
}
