import type { FrameworkInfo } from '../../model/scope';
import { scopeTable } from '../registry/scopes';

/** The members of the enum `Lifecycle`, in its order, with their scopes. */
export const LIFECYCLES = {
  Transient: 'prototype',
  Singleton: 'singleton',
  ResolutionScoped: 'resolution',
  ContainerScoped: 'container',
};

export const SCOPES = Object.fromEntries(Object.values(LIFECYCLES).entries());

export const TSYRINGE: FrameworkInfo = {
  id: 'tsyringe',
  title: 'tsyringe',
  scopes: scopeTable({
    singleton: 'It belongs to its registration, not its class, and is built from the first container that asks for it.',
    prototype: 'Each injection and each resolve builds another. The container keeps every disposable one until it is disposed.',
    container: {
      word: 'container-scoped',
      instances: 'one instance per container',
      hint: 'Each child container has its own, and so has the root.',
    },
    resolution: {
      word: 'resolution-scoped',
      instances: 'one instance per call of resolve',
      hint: 'All that one resolve builds shares it. @injectAll and a resolve in a factory each open a new one.',
    },
  }),
};
