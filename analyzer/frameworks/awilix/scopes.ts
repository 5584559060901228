import type { FrameworkInfo } from '../../model/scope';
import { scopeTable } from '../registry/scopes';

export const SCOPES = { SINGLETON: 'singleton', SCOPED: 'container', TRANSIENT: 'prototype' };

export const AWILIX: FrameworkInfo = {
  id: 'awilix',
  title: 'Awilix',
  scopes: scopeTable({
    singleton:
      'The root caches it by its name. It is built from the first scope that asks for it, or in strict mode from the root.',
    prototype: 'Each injection and each resolve builds another, and the holder keeps its own. Its disposer never runs.',
    container: {
      word: 'scoped',
      instances: 'one instance per scope',
      hint: 'Each scope has its own, and so has the root. Only the dispose() of that scope disposes it.',
    },
  }),
};
