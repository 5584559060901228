import { formatLocation } from '../../model/location';
import type { Trial } from '../../model/trial';
import { locate } from '../../typescript/evaluate/values';
import type { Registration } from './registrations';

/** The tried bean is told by its place and name, since a registration has no id while the program runs. */
export function asTried(registration: Registration, trial: Trial | undefined): Registration {
  const place = trial?.bean.name === registration.token.name ? trial.bean.registration : null;
  if (!trial || !place || formatLocation(place) !== formatLocation(locate(registration.site))) return registration;
  // The program goes on to set the scope that it declares, as in `.inSingletonScope()`.
  const fixed = (value: unknown): PropertyDescriptor => ({ enumerable: true, get: () => value, set: () => undefined });
  return Object.defineProperties(registration, { scope: fixed(trial.scope), caches: fixed(undefined) });
}
