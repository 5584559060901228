import { frameworkOf } from '../registry/framework';
import { Inversify } from './dialect';
import { INVERSIFY } from './scopes';

const DUPLICATE = 'Bind the class once, and point the other tokens at that binding with toService';

export const inversify = frameworkOf({
  info: INVERSIFY,
  packageName: 'inversify',
  seeds:
    /\b(?:new|extends) [\w.\u00aa-\uffff]*Container(?:Module)?\b|\bContainer(?:Module)?(?: as |: \w+ ?[,}])|\bdecorate\(|\)\s*\.to(?:Self|Service|ConstantValue|DynamicValue|Factory)?(?:<.{0,200}>)?\(/,
  registers: new Set([
    'to',
    'toSelf',
    'toService',
    'toConstantValue',
    'toDynamicValue',
    'toResolvedValue',
    'toFactory',
    'toProvider',
    'toAutoFactory',
  ]),
  picks: 'one',
  childOwnsSingletons: true,
  advice: {
    cycle:
      'Move what they share into a third class, or inject a factory on one side; neither a property nor a LazyServiceIdentifier breaks a cycle',
    captive: 'Inject a factory and call it for each use, or bind the holder in the same scope or container',
    duplicate: DUPLICATE,
    duplicateAcross: DUPLICATE,
    missing: 'Bind it, or load the module that does',
  },
  speak: (world) => new Inversify(world),
});
