import type { Report } from './report';

/** Equal for two reports whose source wires the same beans in the same way, wherever in its files that is written. */
export function wiringSignature({ beans, injections }: Pick<Report, 'beans' | 'injections'>): string {
  const declared = beans.filter(({ observedOnly }) => !observedOnly);
  const lines = [
    ...declared.map(({ id, className, madeBy, declaredScope, effectiveScope, scopeVariant, condition }) =>
      JSON.stringify([id, className, madeBy, declaredScope, effectiveScope, scopeVariant, condition?.replace(/\s+/g, '')]),
    ),
    ...injections.map(({ from, to, token, via }) => JSON.stringify([from, to ?? token, via])),
  ];
  return lines.sort().join('\n');
}
