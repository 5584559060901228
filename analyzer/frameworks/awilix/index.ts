import { frameworkOf } from '../registry/framework';
import { Awilix } from './dialect';
import { AWILIX } from './scopes';

const DUPLICATE = 'Register the class under one name, and give it the others with aliasTo';

export const awilix = frameworkOf({
  info: AWILIX,
  packageName: 'awilix',
  seeds: /['"]awilix['"/]/,
  registers: new Set(['register', 'loadModules']),
  picks: 'last',
  childOwnsSingletons: false,
  advice: {
    cycle: 'Move what they share into a third registration, or keep the cradle and read one side where it is used',
    captive: 'Give the holder the same lifetime, or mark what it keeps with isLeakSafe if sharing is meant',
    duplicate: DUPLICATE,
    duplicateAcross: DUPLICATE,
    missing: 'Register it under that name, or correct the name',
  },
  speak: (world) => new Awilix(world),
});
