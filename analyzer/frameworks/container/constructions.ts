// `new` on a class that calls inject(), where no container is building anything.
import type { Construction } from '../../model/wiring';
import { codeOf } from '../../typescript/class-code';
import { valueOf } from '../../typescript/evaluate/expressions';
import { classNameOf, lineageOf, locateIn } from '../../typescript/evaluate/lineage';
import { environmentAt } from '../../typescript/places';
import type { Member } from './contexts';
import { injectedFieldsOf } from './requests';

export function constructionsIn(members: Member[]): Construction[] {
  const built = members.flatMap(({ definition: { id, implementation } }) => (implementation ? { id, implementation } : []));
  const byName = new Set(built.map(({ implementation }) => classNameOf(implementation)));
  return built.flatMap(({ id, implementation }) =>
    lineageOf(implementation).classes.flatMap((owner) =>
      // In a field or a constructor the holder itself is being built, so inject() still works.
      codeOf(owner.facts)
        .constructions.filter(({ member }) => member.kind === 'method')
        .flatMap(({ expr, place }) => {
          const { callee } = expr;
          const name = callee.kind === 'name' ? (owner.env.module.imports.get(callee.name)?.name ?? callee.name) : '';
          const value = byName.has(name) ? valueOf(callee, environmentAt(place, owner.env)) : null;
          const of = built.find((each) => each.implementation === value);
          if (!of || of.id === id) return [];
          const fate = 'not filled: inject() throws outside the container';
          return {
            className: name,
            by: id,
            of: of.id,
            emptyMembers: injectedFieldsOf(of.implementation),
            fate,
            location: locateIn(owner, expr),
          };
        }),
    ),
  );
}
