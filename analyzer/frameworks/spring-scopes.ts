import type { ScopeMeaning, ScopeTable } from '../model/scope';

const SHARED = { runsHooks: true, gettable: true, captive: { injected: null, stored: null } } satisfies Partial<ScopeMeaning>;
const SHORT_LIVED = {
  ...SHARED,
  needsOpenScope: true,
  captive: { injected: 'warning', stored: 'warning' },
} satisfies Partial<ScopeMeaning>;

/** Spring's scopes, which Beanscope's own container has too. */
export const SPRING_SCOPES = {
    singleton: {
      ...SHARED,
      word: 'singleton',
      instances: 'one instance for the life of the context',
      hint: 'It is built at startup, or at first use if it is lazy. Every holder and every request shares it.',
      lifetime: 3,
    },
    application: {
      ...SHARED,
      word: 'application-scoped',
      instances: 'one instance for all contexts of the application',
      hint: 'It is built at first use.',
      lifetime: 3,
    },
    session: {
      ...SHORT_LIVED,
      word: 'session-scoped',
      instances: 'one instance per HTTP session',
      hint: 'It is built when a request of that session first needs it, and destroyed when the session ends. A longer-lived holder needs a proxy or a provider.',
      lifetime: 2,
    },
    request: {
      ...SHORT_LIVED,
      word: 'request-scoped',
      instances: 'one instance per request',
      hint: 'It is built when a request first needs it, and destroyed when that request ends. A longer-lived holder needs a proxy or a provider.',
      lifetime: 1,
    },
    prototype: {
      word: 'prototype',
      instances: 'a new instance each time it is asked for',
      hint: 'An injection asks once, and the holder keeps that instance. A provider, a lookup method, getBean and a scoped proxy ask at each call. The container never destroys it.',
      lifetime: 'holder',
      runsHooks: false,
      gettable: true,
      // A holder that lives for one request has a new one soon enough.
      captive: { injected: 'warning', stored: 'warning', onlyAbove: 1 },
    },
} satisfies ScopeTable;
