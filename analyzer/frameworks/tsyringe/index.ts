import { frameworkOf } from '../registry/framework';
import { Tsyringe } from './dialect';
import { TSYRINGE } from './scopes';

const DUPLICATE = 'Register the class once, and point the other tokens at it with useToken';

export const tsyringe = frameworkOf({
  info: TSYRINGE,
  packageName: 'tsyringe',
  seeds: /['"]tsyringe['"/]|\.register(?:Singleton|Instance)\b/,
  registers: new Set(['register', 'registerSingleton', 'registerInstance', 'registerType']),
  picks: 'last',
  childOwnsSingletons: true,
  advice: {
    cycle: 'Move what they share into a third class, or inject one side with delay(() => Class)',
    captive: 'Give the holder the same lifecycle, or pass it what it needs with each call',
    duplicate: DUPLICATE,
    duplicateAcross: DUPLICATE,
    missing: 'Register it, or correct the token',
  },
  speak: (world) => new Tsyringe(world),
});
