import { beanLabel } from '../model/bean';
import type { Location } from '../model/location';
import type { OutsideLookup, WiredBean } from '../model/wiring';
import { listed } from '../model/words';
import type { Rule, Subject, Verdict } from './rule';

type Ambiguity = NonNullable<OutsideLookup['ambiguous']>;

function verdictOn(
  asker: string,
  blamed: WiredBean,
  { token, candidates, advice }: Ambiguity,
  location: Location,
  subject: Subject,
): Verdict {
  const matching = candidates.flatMap((id) => subject.bean(id) ?? []);
  const names = matching.map((bean) => (bean.name === token ? beanLabel(bean) : bean.name));
  return {
    severity: 'error',
    summary: `${matching.length} beans match ${token}`,
    message: `${asker} asks for one ${token}, but ${listed(names)} match and nothing picks one. ${advice}.`,
    path: [blamed],
    location,
    also: matching.map((bean) => ({ message: `${subject.named(bean)} matches`, location: bean.registration })),
  };
}

export const ambiguousDependency: Rule = {
  name: 'ambiguous-dependency',
  check: (subject) => [
    ...subject.injections.flatMap(({ from, token, ambiguous, location }) => {
      const holder = ambiguous && subject.bean(from);
      return ambiguous && holder ? verdictOn(subject.named(holder), holder, { ...ambiguous, token }, location, subject) : [];
    }),
    ...subject.wiring.outsideLookups.flatMap(({ bean, point, ambiguous, location }) => {
      const blamed = ambiguous && subject.bean(bean);
      return ambiguous && blamed ? verdictOn(`This call of ${point}()`, blamed, ambiguous, location, subject) : [];
    }),
  ],
};
