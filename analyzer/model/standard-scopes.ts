/** The scopes that Beanscope has names for. Any other is an application's own. */
export const STANDARD_SCOPES = [
  'singleton',
  'application',
  'container',
  'session',
  'request',
  'resolution',
  'prototype',
] as const;

export type StandardScope = (typeof STANDARD_SCOPES)[number];

export function isStandardScope(scope: string): scope is StandardScope {
  return (STANDARD_SCOPES as readonly string[]).includes(scope);
}
