// Places that load a configuration which another context of the same process has loaded already.
import type { JavaClass } from '../../java/java-file';
import { memoized } from '../../model/collections';
import type { RepeatedContext } from '../../model/wiring';
import { escapeRegExp } from '../../model/words';
import { containerIdOf } from './beans';
import { classBehind, lineOf, type Context } from './definition';
import { beanMethodsOf } from './loading/annotated';
import type { Started } from './loading/contexts';
import type { Start } from './loading/start-sites';

/** How many classes are looked through for the `main` that leads to one. */
const MOST_USERS = 200;

const hasMain = ({ facts }: JavaClass): boolean => facts.methods.some(({ name }) => name === 'main');

/** The classes with a `main` that name this class, or name one that does. */
const programsUsing = memoized((owner: JavaClass): JavaClass[] => {
  const users = new Set([owner]);
  for (const user of users) {
    if (hasMain(user) || users.size > MOST_USERS) continue;
    const named = new RegExp(`(?<![\\p{ID_Continue}$])${escapeRegExp(user.name)}(?![\\p{ID_Continue}$])`, 'u');
    for (const file of owner.file.codebase.filesWhere((text) => named.test(text)))
      for (const each of file.classes) users.add(each);
  }
  return [...users].filter(hasMain);
});

/** `first` made `context`. */
function shareProcess(first: Start, second: Start, context: Context): boolean {
  const [a, b] = [first.routine, second.routine];
  if (b && context.loaded.has(b.owner) && !hasMain(b.owner)) return true;
  if (!a || !b) return false;
  if (a.method && a.method === b.method)
    return ![...first.arms].some(([choice, arm]) => (second.arms.get(choice) ?? arm) !== arm);
  // A war's `configure` and its `main` are two ways to start one application, and two methods of a class may be so too.
  if (first.kind === 'boot' && second.kind === 'boot') return false;
  return (
    (a.owner !== b.owner || !a.method || !b.method || hasMain(a.owner)) &&
    programsUsing(a.owner).some((program) => programsUsing(b.owner).includes(program))
  );
}

/** For the context of `own`: each other start that loads one of its sources again. */
export function repeatsOf(own: Started, all: Started[]): RepeatedContext[] {
  const { context, starts } = own;
  const [first] = starts;
  return all.flatMap((other) => {
    const isEarlier = all.indexOf(other) < all.indexOf(own) && other.starts[0].kind === first.kind;
    if (other !== own && (lineOf(other.context).at(-1) === lineOf(context).at(-1) || other.starts[0].kind === 'boot')) return [];
    return other.starts.flatMap((second): RepeatedContext[] => {
      const shared = (each: JavaClass): boolean => context.loaded.has(each) && other.context.loaded.has(each);
      const configurations = context.definitions.filter((definition) => {
        const owner = definition.making.kind === 'constructor' ? classBehind(definition) : null;
        return owner && shared(owner) && (second.classes.includes(owner) || beanMethodsOf(owner).length > 0);
      });
      const configuration =
        configurations.find((each) => second.classes.some((owner) => owner === classBehind(each))) ?? configurations[0];
      const isRepeat = other === own || configuration !== undefined;
      if (second === first || !isRepeat || isEarlier || !shareProcess(first, second, context)) return [];
      return [
        {
          containerIds: [containerIdOf(context)],
          first: first.location,
          second: second.location,
          ...(configuration && { configuration: configuration.id }),
        },
      ];
    });
  });
}
