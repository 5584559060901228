import { memoized } from '../../model/collections';
import type { Location } from '../../model/location';
import { appliedDecorators } from '../../typescript/evaluate/decorators';
import { locateIn, methodsOf } from '../../typescript/evaluate/lineage';
import { stringOf } from '../../typescript/evaluate/values';
import type { Definition } from './definitions';
import { optionValue, ownName } from './library';

export interface Hook {
  kind: 'start-hook' | 'destroy-hook';
  method: string;
  location: Location;
}

const WAYS = [
  { kind: 'start-hook', decorator: 'PostConstruct', byName: 'afterPropertiesSet', option: 'initMethod' },
  { kind: 'destroy-hook', decorator: 'PreDestroy', byName: 'destroy', option: 'destroyMethod' },
] as const;

export const hooksOf = memoized(({ implementation, options }: Definition): Hook[] =>
  (implementation ? methodsOf(implementation) : []).flatMap(({ member, owner }) => {
    const decorators = appliedDecorators(member.decorators, owner.env).map(({ decorator }) => ownName(decorator));
    const ways = WAYS.filter(
      ({ decorator, byName, option }) =>
        decorators.includes(decorator) || [byName, stringOf(optionValue(options, option))].includes(member.name),
    );
    return ways.map(({ kind }) => ({ kind, method: member.name, location: locateIn(owner, member.nameSpan) }));
  }),
);
