import { exclusive } from '../model/condition';
import { shortestPath, stronglyConnected } from '../model/cycles';
import type { WiredBean } from '../model/wiring';
import type { Rule } from './rule';

export const circularDependency: Rule = {
  name: 'circular-dependency',
  check: (subject) => {
    const awaited = (bean: WiredBean): WiredBean[] =>
      subject
        .injectionsFrom(bean)
        .flatMap(({ via, breaksCycle, to }) => (via === 'direct' && !breaksCycle ? (subject.bean(to) ?? []) : []));
    return stronglyConnected(subject.beans, awaited).flatMap((group) => {
      const [start] = group;
      const members = new Set(group);
      const cycle =
        start &&
        shortestPath(
          start,
          (bean) => awaited(bean).filter((next) => members.has(next)),
          (bean) => bean === start,
        );
      const injection = cycle?.[1] && start && subject.between(start, cycle[1]);
      const conditions = cycle?.flatMap(({ traits }) => traits.when) ?? [];
      if (!start || !cycle || !injection || exclusive(conditions, conditions)) return [];
      return {
        severity: 'error' as const,
        summary: 'is part of a cycle',
        message: `${subject.named(start)} needs itself through ${subject.spell(cycle)}. None of these can be built first, so none is built at all. ${subject.wiring.advice.cycle}.`,
        path: [start, ...cycle.slice(1)] as [WiredBean, ...WiredBean[]],
        location: injection.location,
      };
    });
  },
};
