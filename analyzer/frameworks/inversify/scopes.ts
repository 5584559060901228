import type { FrameworkInfo } from '../../model/scope';
import { scopeTable } from '../registry/scopes';

export const SCOPES = { Singleton: 'singleton', Transient: 'prototype', Request: 'resolution' };

export const INVERSIFY: FrameworkInfo = {
  id: 'inversify',
  title: 'Inversify',
  scopes: scopeTable({
    singleton: 'It belongs to its binding, not its class, and is built from the first container that asks for it.',
    prototype: 'Each injection and each get builds another, and the holder keeps its own. The container never deactivates it.',
    container: {
      word: 'bound on a child',
      instances: 'one instance per child container',
      hint: 'It lives as long as the child container that binds it.',
    },
    resolution: {
      word: 'request-scoped',
      instances: 'one instance per call of get',
      hint: 'All that one get builds shares it. It has nothing to do with HTTP requests, and each get in a factory opens a new one.',
    },
  }),
};
