import type { FrameworkInfo } from '../../model/scope';

export const NEST: FrameworkInfo = {
  id: 'nest',
  title: 'NestJS',
  containerWord: 'Module',
  scopes: {
    singleton: {
      word: 'singleton',
      instances: 'one instance for the life of the application',
      hint: 'Nest builds it at startup. Every holder and every request shares it.',
      lifetime: 3,
      runsHooks: true,
      gettable: true,
      captive: { injected: null, stored: null },
    },
    durable: {
      word: 'durable request-scoped',
      instances: 'one instance per durable context, such as a tenant',
      hint: 'The ContextIdStrategy decides which requests share an instance. Nest runs no lifecycle hook or scheduled job on it.',
      lifetime: 2,
      runsHooks: false,
      gettable: false,
      captive: { injected: 'warning', stored: 'warning' },
    },
    request: {
      word: 'request-scoped',
      instances: 'one instance per request',
      hint: 'Nest builds none at startup and a new one for each request that needs it. It runs no lifecycle hook or scheduled job on it, and whatever injects it is rebuilt per request too.',
      lifetime: 1,
      runsHooks: false,
      gettable: false,
      captive: { injected: 'warning', stored: 'warning' },
    },
    prototype: {
      word: 'transient',
      instances: 'one instance per holder',
      hint: 'Each holder gets its own and keeps it for as long as that holder lives, however many calls follow. If nothing injects it, it is never built.',
      lifetime: 'holder',
      runsHooks: 'holder',
      gettable: false,
      // Keeping a transient is what Nest intends, also one from resolve().
      captive: { injected: null, stored: 'info' },
    },
  },
};
