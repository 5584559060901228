// Chooses what of a report is drawn, so that a picture stays small enough to read however large the graph is.
import { beanLabel, type Bean } from '../analyzer/model/bean';
import { groupBy } from '../analyzer/model/collections';
import { SEVERITY_RANK, type Finding } from '../analyzer/model/finding';
import { counted } from '../analyzer/model/words';
import { filteredBeans, isFiltering, type Filters } from './filters';
import { groupsOf, moduleName, type Group } from './groups';
import type { Card, Scene, Stage, Tile } from './scene';
import { arrowsAmong, thinned } from './scene-arrows';

/** `within` holds the keys of the groups that are open. `start` is the findings of a large graph that has any, and else `all`. */
export type Place =
  { on: 'start' } | { on: 'all'; within: string[]; isExpanded?: boolean } | { on: 'around'; beans: string[]; within: string[] };

/** A graph of up to this many beans is drawn whole. */
export const MOST_BEANS = 30;
const MOST = { inPart: 18, onOneSide: 8, onPaths: 12, outside: 4, inFrames: 9, expanded: 120 };
const SLACK = 1.34;

const severityOf = (findings: Finding[]): number => (findings[0] ? SEVERITY_RANK[findings[0].severity] : 0);

/** Findings come first, then size. There are none where beans are so few that a group would hide more than it saves. */
function groupsIn(beans: Bean[], most: number, stage: Stage): Group[] {
  if (beans.length <= most * SLACK) return [];
  return groupsOf(beans, most, (bean) => 1000 ** severityOf(stage.findingsOn(bean)));
}

function tileOf({ key, label, kind, beans }: Group, within: string[], stage: Stage, noun = 'bean'): Tile {
  const modules = new Set(beans.map(({ containerId }) => containerId)).size;
  return {
    id: `tile ${noun} ${key}`,
    label,
    kind,
    beans,
    within,
    caption: `${counted(beans.length, noun)}${modules > 1 ? ` in ${counted(modules, 'module')}` : ''}`,
    scopes: [...groupBy(beans, ({ effectiveScope }) => effectiveScope).values()]
      .map((members): [Card, number] => [stage.card(members[0] as Bean), members.length])
      .sort(([, a], [, b]) => b - a),
    findings: beans.flatMap((bean) => stage.findingsOn(bean)).sort((a, b) => severityOf([b]) - severityOf([a])),
    surprises: beans.filter(({ id }) => stage.disagreements.get(id)?.isSurprise).length,
    isOutside: false,
  };
}

interface Level {
  /** All that lies in the innermost open group. */
  beans: Bean[];
  single: Bean[];
  tiles: Tile[];
  trail: string[];
}

/** Opens the groups that `keys` name, as far as they still exist, and collapses what is there. */
function levelOf(all: Bean[], keys: string[], most: number, stage: Stage, side?: string): Level {
  const path = side === undefined ? [] : [side];
  const trail: string[] = [];
  let beans = all;
  let groups = groupsIn(beans, most, stage);
  for (const key of keys) {
    const open = groups.find((group) => group.key === key);
    if (!open) break;
    path.push(key);
    trail.push(open.label);
    beans = open.beans;
    groups = groupsIn(beans, most, stage);
  }
  const tiles = groups.filter((group) => group.beans.length > 1).map((group) => tileOf(group, [...path, group.key], stage, side));
  const single = groups.length === 0 ? beans : groups.flatMap((group) => (group.beans.length === 1 ? group.beans : []));
  return { beans, single, trail, tiles: tiles.sort((a, b) => severityOf(b.findings) - severityOf(a.findings)) };
}

/** The keys that lead to the smallest group with all of these beans. */
export function keysTo(wanted: Bean[], all: Bean[], stage: Stage): string[] {
  const ids = new Set(wanted.map(({ id }) => id));
  const group = groupsIn(all, MOST.inPart, stage).find(({ beans }) => beans.filter(({ id }) => ids.has(id)).length === ids.size);
  return group && group.beans.length > 1 ? [group.key, ...keysTo(wanted, group.beans, stage)] : [];
}

function cardsOf(beans: Bean[], stage: Stage, isFramed: boolean): Card[] {
  const namesModules = !isFramed && beans.some(({ containerId }) => containerId !== beans[0]?.containerId);
  const placeOf = (bean: Bean): string => `${bean.containerId} ${beanLabel(bean)}`;
  const alike = groupBy(beans, placeOf);
  return beans.map((bean) => {
    const hasTwin = alike.get(placeOf(bean))?.some(({ name }) => name !== bean.name);
    const remark = hasTwin ? `as ${bean.name}` : namesModules ? bean.container : undefined;
    return { ...stage.card(bean), remark };
  });
}

function framed(beans: Bean[], stage: Stage, note: string, trail: string[] = []): Scene {
  const cards = cardsOf(beans, stage, true);
  return { cards, tiles: [], arrows: arrowsAmong(cards, [], stage), arrangement: 'modules', trail, note };
}

function neighboursOf(bean: Bean, { graph }: Stage): Record<'holder' | 'bean', Bean[]> {
  return {
    holder: graph.holdersOf(bean),
    bean: [...new Set(graph.injectionsFrom(bean).flatMap(({ to }) => graph.bean(to) ?? []))],
  };
}

/** The other modules that these beans have most to do with. */
function outsideTiles(inside: Bean[], all: Bean[], stage: Stage): Tile[] {
  const others = new Set(all);
  for (const bean of inside) others.delete(bean);
  const near = inside.flatMap((bean) => Object.values(neighboursOf(bean, stage)).flat()).filter((bean) => others.has(bean));
  return [...groupBy(near, ({ containerId }) => containerId)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST.outside)
    .map(([key, linked]) => {
      const [first] = linked as [Bean];
      const label = inside.some(({ containerId }) => containerId === key) ? `rest of ${first.container}` : moduleName(first);
      return {
        ...tileOf({ key, label, kind: 'module', beans: [...new Set(linked)] }, [], stage, 'linked bean'),
        isOutside: true,
      };
    });
}

function overview(all: Bean[], { within, isExpanded }: { within: string[]; isExpanded?: boolean }, stage: Stage): Scene {
  const { beans, single, tiles, trail } = levelOf(all, within, MOST.inPart, stage);
  const canExpand = beans.length <= MOST.expanded;
  if (isExpanded && canExpand) return { ...framed(beans, stage, `${counted(beans.length, 'bean')}.`, trail), fold: 'collapse' };
  const cards = cardsOf(single, stage, false);
  const drawn = tiles.length > 0 ? tiles : outsideTiles(beans, all, stage);
  const arrows = thinned(arrowsAmong(cards, drawn, stage));
  const note = `${counted(beans.length, 'bean')}${tiles.length > 0 ? ' in groups that you can open.' : '.'}`;
  return { cards, tiles: drawn, arrows, arrangement: 'loose', trail, note, ...(canExpand && { fold: 'expand' }) };
}

function surroundings(pinned: [Bean, ...Bean[]], all: Bean[], [openSide, ...keys]: string[], stage: Stage): Scene {
  const [main] = pinned;
  const free = new Set(all);
  for (const bean of pinned) free.delete(bean);
  const near = neighboursOf(main, stage);
  const hidden = new Set([...near.holder, ...near.bean].filter((bean) => !free.has(bean) && !pinned.includes(bean))).size;
  const levels = (['holder', 'bean'] as const).map((side) => {
    const beans = near[side].filter((bean) => free.delete(bean));
    return levelOf(openSide === undefined || side === openSide ? beans : [], keys, MOST.onOneSide, stage, side);
  });
  const beans = [...pinned, ...levels.flatMap(({ single }) => single)];
  const tiles = levels.flatMap((level) => level.tiles);
  const name = stage.nameOf(main.id);
  const trail = [`Around ${name}`, ...levels.flatMap((level) => level.trail)];
  const note = `${name} has ${counted(near.holder.length, 'holder')} and holds ${counted(near.bean.length, 'bean')}${hidden > 0 ? ` (${hidden} from libraries or filtered out)` : ''}.`;
  if (tiles.length === 0 && beans.length <= MOST.inFrames) return framed(beans, stage, note, trail);
  const cards = cardsOf(beans, stage, false);
  const ids = new Set(pinned.map(({ id }) => id));
  const arrows = arrowsAmong(cards, tiles, stage).filter(({ from, to }) => ids.has(from) || ids.has(to));
  return { cards, tiles, arrows, arrangement: 'layers', hub: main.id, trail, note };
}

/** Whole paths, the worst first, for as long as they fit. */
function worstFindings(total: number, stage: Stage): Scene | undefined {
  const serious = stage.report.findings.filter(({ severity }) => severity !== 'info');
  let ids = new Set<string>();
  let count = 0;
  for (const { bean, path } of serious.toSorted((a, b) => severityOf([b]) - severityOf([a]))) {
    const more = new Set([...ids, bean, ...path]);
    if (count > 0 && more.size > MOST.onPaths) break;
    ids = more;
    count += 1;
  }
  const beans = [...ids].flatMap((id) => stage.graph.bean(id) ?? []);
  const which =
    count < serious.length ? `the first ${count} of ${counted(serious.length, 'finding')}` : counted(count, 'finding');
  const note = `${beans.length} of ${counted(total, 'bean')}: those in ${which}.`;
  if (beans.length === 0) return undefined;
  if (count === 1) return framed(beans, stage, note, ['Findings']);
  const cards = cardsOf(beans, stage, false);
  return { cards, tiles: [], arrows: arrowsAmong(cards, [], stage), arrangement: 'layers', trail: ['Findings'], note };
}

export function compose(
  stage: Stage,
  { place, filters, withLibraries }: { place: Place; filters: Filters; withLibraries: boolean },
): Scene {
  const shown = stage.shown(withLibraries);
  const beans = filteredBeans(shown, stage, filters);
  if (place.on === 'around') {
    const asked = place.beans.flatMap((id) => stage.graph.bean(id) ?? []);
    const [main, ...rest] = new Set([
      ...asked,
      ...(asked.length === 1 ? asked.flatMap((bean) => stage.graph.scopeChain(bean)) : []),
    ]);
    if (main) return surroundings([main, ...rest], beans, place.within, stage);
  }
  if (shown.length === 0) return framed([], stage, 'All the beans come from libraries. Turn on Libraries to see them.');
  const isFiltered = isFiltering(filters);
  const matching = isFiltered
    ? `${beans.length.toLocaleString('en-US')} of ${counted(shown.length, 'bean')} match the filters.`
    : '';
  if (shown.length <= MOST_BEANS || beans.length <= MOST.inFrames) return framed(beans, stage, matching);
  const findings = place.on === 'start' && !isFiltered ? worstFindings(shown.length, stage) : undefined;
  const scene = findings ?? overview(beans, place.on === 'all' ? place : { within: [] }, stage);
  return isFiltered && scene.trail.length === 0 ? { ...scene, note: matching } : scene;
}
