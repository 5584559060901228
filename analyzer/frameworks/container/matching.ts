// Which definitions answer a request.
import { entryOf, memoized } from '../../model/collections';
import { exclusive, implies } from '../../model/condition';
import { stringOf } from '../../typescript/evaluate/values';
import { lineOf, type Context, type Member } from './contexts';
import { isCallOf } from './library';
import type { Request } from './requests';

export type Match =
  | { kind: 'found'; members: Member[] }
  | { kind: 'ambiguous'; members: Member[] }
  | { kind: 'missing' }
  | { kind: 'unknown'; reason: string };

type Wanted = Pick<Request, 'key' | 'name' | 'qualifier'>;

/** By each key and by name. A context's members are all known before anything is matched. */
const membersByKey = memoized(({ members }: Context): Map<unknown, Member[]> => {
  const byKey = new Map<unknown, Member[]>();
  for (const member of members)
    for (const key of [member.definition.name, ...member.definition.keys]) entryOf(byKey, key, () => []).push(member);
  return byKey;
});

function answers({ definition }: Member, { name, qualifier }: Wanted): boolean {
  return (
    (name === undefined || definition.name === name) &&
    (qualifier === undefined || [definition.name, ...definition.qualifiers].includes(qualifier))
  );
}

/** `all` asks for every match. Otherwise the nearest context that has one decides, and there a primary bean wins. */
export function matchOf(wanted: Wanted, context: Context, holder: Member | null, all = false): Match {
  const { key, name, qualifier } = wanted;
  const isKey = key.kind === 'class' || key.kind === 'literal' || key.kind === 'library';
  if (!isKey || name === null || qualifier === null)
    return { kind: 'unknown', reason: (key.kind === 'unknown' && key.reason) || 'it cannot be worked out from the source' };
  const line = lineOf(context);
  const byContext = line.map((each) =>
    (membersByKey(each).get(key.kind === 'literal' ? stringOf(key) : key) ?? []).filter(
      (member) => member !== holder && answers(member, wanted) && !exclusive(member.when, holder?.when ?? []),
    ),
  );
  if (all) return { kind: 'found', members: byContext.flat() };
  const nearest = byContext.find((members) => members.length > 0);
  if (!nearest) {
    if (context.site === null) return { kind: 'unknown', reason: 'no context is seen to list its holder' };
    const isForeign = key.kind === 'library' && !isCallOf(key, 'token');
    return isForeign || line.some(({ open }) => open)
      ? { kind: 'unknown', reason: 'the beans of its context are not all known' }
      : { kind: 'missing' };
  }
  const primary = nearest.filter(({ definition }) => definition.primary);
  const members = primary.length > 0 ? primary : nearest;
  const coexist = members.some((a) => members.some((b) => a !== b && implies(a.when, b.when)));
  return { kind: coexist && context.site !== null && !line.some(({ open }) => open) ? 'ambiguous' : 'found', members };
}
