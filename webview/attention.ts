// What the user is looking at, and what lights up for it.
import { beanLabel } from '../analyzer/model/bean';
import type { Spotlight } from './canvas';
import { findingKey } from './findings-list';
import { arrowId, type Stage } from './scene';

export type Attention =
  | { on: 'nothing' }
  | { on: 'bean'; id: string }
  | { on: 'finding'; key: string }
  | { on: 'search'; query: string; index: number };

export const NOTHING: Attention = { on: 'nothing' };

/** Beans whose own name matches come before those whose module's does. */
export function matchesOf(query: string, stage: Stage, withLibraries: boolean): string[] {
  const wanted = query.trim().toLowerCase();
  const rank = (names: string[]): number => {
    const lowered = names.map((name) => name.toLowerCase());
    return lowered[0] === wanted ? 0 : lowered.findIndex((name) => name.includes(wanted)) + 1 || Infinity;
  };
  const ranked = stage
    .shown(withLibraries)
    .map((bean) => ({ id: bean.id, rank: rank([beanLabel(bean), bean.name, bean.container]) }));
  return ranked
    .filter((each) => each.rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map(({ id }) => id);
}

/** A path may run from a bean up to its holders as well as down. */
function arrowsAlong(path: string[]): string[] {
  const hops = path.slice(1).map((to, index): [string, string] => [path[index] ?? '', to]);
  return hops.flatMap(([from, to]) => [arrowId(from, to), arrowId(to, from)]);
}

export interface Focus {
  /** The beans to bring into view, the main one first. */
  beans: string[];
  spotlight: Spotlight;
}

/** Null when there is nothing to light, as when an edit has removed the bean or mended the finding. */
export function focusOf(attention: Attention, stage: Stage, withLibraries: boolean): Focus | null {
  const { graph, report } = stage;
  if (attention.on === 'finding') {
    const finding = report.findings.find((each) => findingKey(each) === attention.key);
    return finding
      ? {
          beans: finding.path,
          spotlight: { cards: new Set(finding.path), arrows: new Set(arrowsAlong(finding.path)), tone: finding.severity },
        }
      : null;
  }
  if (attention.on === 'search') {
    const matches = matchesOf(attention.query, stage, withLibraries);
    const current = matches[attention.index % matches.length];
    return {
      beans: current === undefined ? [] : [current],
      spotlight: { cards: new Set(matches), arrows: new Set(), tone: 'plain' },
    };
  }
  const bean = attention.on === 'bean' ? graph.bean(attention.id) : undefined;
  if (!bean) return null;
  const chain = graph.scopeChain(bean).map(({ id }) => id);
  const near = [...graph.injectionsFrom(bean), ...graph.injectionsOf(bean)].flatMap(({ from, to }) =>
    to === null ? [] : [{ from, to }],
  );
  const tried = stage.status.whatIf?.changed.map((change) => change.bean) ?? [];
  const cards = new Set([...chain, ...tried, ...near.flatMap(({ from, to }) => [from, to])]);
  return {
    beans: [bean.id],
    spotlight: {
      cards,
      arrows: new Set([...arrowsAlong(chain), ...near.map(({ from, to }) => arrowId(from, to))]),
      tone: 'plain',
    },
  };
}
