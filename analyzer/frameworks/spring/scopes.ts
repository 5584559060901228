import { SPRING_SCOPES } from '../spring-scopes';
import type { FrameworkInfo } from '../../model/scope';

const NEVER_CAPTIVE = { injected: null, stored: null };

/** The variant of a prototype whose factory method takes the `InjectionPoint`. */
export const PER_INJECTION_POINT = 'per-injection-point';

export const SPRING: FrameworkInfo = {
  id: 'spring',
  title: 'Spring',
  containerWord: 'Context',
  lensOnRegistration: true,
  scopes: {
    ...SPRING_SCOPES,
    application: {
      ...SPRING_SCOPES.application,
      instances: 'one instance for all contexts of the web application',
      hint: 'It is built at first use, and kept in the ServletContext under its name.',
    },
    request: {
      ...SPRING_SCOPES.request,
      hint: `${SPRING_SCOPES.request.hint} The scope belongs to the request's thread: scheduled jobs and @Async methods have none.`,
    },
    [PER_INJECTION_POINT]: {
      ...SPRING_SCOPES.prototype,
      instances: 'one instance for each place that injects it',
      hint: 'Its @Bean method takes the InjectionPoint, so each holder is meant to keep one of its own.',
      captive: NEVER_CAPTIVE,
    },
  },
};
