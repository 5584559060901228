import type { Bean } from '../analyzer/model/bean';

/** A value has no scope to change, and neither has a bean whose source is not read. */
export function canTryScopes({ external, observedOnly, madeBy }: Bean): boolean {
  return !external && !observedOnly && (madeBy === 'class' || madeBy === 'factory');
}
