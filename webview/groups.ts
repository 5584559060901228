// Collapses any number of beans into a few groups: modules by their folders, and the beans of one module by theirs.
import { beanLabel, type Bean } from '../analyzer/model/bean';
import { groupBy } from '../analyzer/model/collections';
import type { Tile } from './scene';

export interface Group {
  /** Tells it from its siblings, also after an edit. */
  key: string;
  label: string;
  kind: Tile['kind'];
  beans: Bean[];
}

/** A module or a bean, which one level of grouping keeps whole. */
interface Unit extends Group {
  /** Its folders, then an empty step that keeps it apart from subfolders, then a step of its own. */
  path: string[];
}

const LONGEST_PATH = 32;
const SHELF_NAME = 14;

export function moduleName({ container, importedBy }: Bean): string {
  return importedBy ? `${container} for ${importedBy}` : container;
}

function sharedLength(paths: string[][]): number {
  const [first = []] = paths;
  let length = 0;
  while (length < first.length && paths.every((path) => path[length] === first[length])) length += 1;
  return length;
}

function foldersOf(file: string | undefined, { external }: Bean): string[] {
  return external ? ['libraries'] : (file?.split('/').slice(0, -1) ?? []);
}

/** Where most of its beans are registered. A few may come from anywhere, through an imported list. */
export function moduleFolders(beans: Bean[]): string[] {
  const own = beans.filter(({ external }) => !external);
  const paths = (own.length > 0 ? own : beans).map((bean) => foldersOf((bean.registration ?? bean.location)?.file, bean));
  return [...groupBy(paths, (path) => path.join('/')).values()].sort((a, b) => b.length - a.length)[0]?.[0] ?? [];
}

/** Adds to each name the first folder, or else the file, that its namesakes do not share. */
function tellApart(namesakes: Unit[]): void {
  const stepsOf = ({ path, beans: [bean] }: Unit): string[] => [
    ...path.slice(0, -2),
    (bean?.registration ?? bean?.location)?.file.replace(/^.*\/|\.\w+$/g, '') ?? '',
  ];
  const prefixesOf = (unit: Unit): string[] => stepsOf(unit).map((_, index, steps) => steps.slice(0, index + 1).join('/'));
  const sharers = groupBy(namesakes.flatMap(prefixesOf), String);
  for (const unit of namesakes) {
    const step = stepsOf(unit)[prefixesOf(unit).findIndex((prefix) => sharers.get(prefix)?.length === 1)];
    if (step) unit.label += ` in ${step}`;
  }
}

function unitsOf(beans: Bean[]): Unit[] {
  const unit = (key: string, label: string, folders: string[], members: Bean[]): Unit => ({
    key,
    label,
    kind: 'module',
    beans: members,
    path: [...folders, '', key],
  });
  const modules = [...groupBy(beans, ({ containerId }) => containerId)];
  if (modules.length === 1)
    return beans.map((bean) => unit(bean.id, beanLabel(bean), foldersOf(bean.location?.file, bean), [bean]));
  const units = modules.map(([id, members]) => unit(id, moduleName(members[0] as Bean), moduleFolders(members), members));
  for (const namesakes of groupBy(units, ({ label }) => label).values()) if (namesakes.length > 1) tellApart(namesakes);
  return units;
}

function branchesOf(units: Unit[]): Unit[][] {
  const depth = sharedLength(units.map(({ path }) => path));
  return [...groupBy(units, ({ path }) => path[depth]).values()];
}

const sizeOf = (units: Unit[]): number => units.reduce((sum, { beans }) => sum + beans.length, 0);

/** `depth` folders are common to all the siblings, and go without saying. */
function groupOf(units: Unit[], depth: number): Group {
  const [first] = units as [Unit];
  if (units.length === 1) return first;
  const shared = first.path.slice(0, sharedLength(units.map(({ path }) => path)));
  const folders = shared.slice(depth).filter(Boolean);
  const isLong = folders.length > 3 && folders.join('/').length > LONGEST_PATH;
  const short = isLong ? [...folders.slice(0, 2), '…', ...folders.slice(-1)] : folders;
  const label = short.length > 0 ? short.join('/') : (shared[depth - 1] ?? '.');
  return { key: `${shared.join('/')}/`, label: `${label}/`, kind: 'folder', beans: units.flatMap(({ beans }) => beans) };
}

/** Of too many siblings the weightiest stay in view, and the rest are shelved by the alphabet. */
function shelved(groups: Group[], most: number, weigh: (bean: Bean) => number): Group[] {
  const count = Math.min(Math.ceil((groups.length - most) / (most - 1)), Math.ceil(most * 0.6));
  const weights = new Map(groups.map((group) => [group, group.beans.reduce((sum, bean) => sum + weigh(bean), 0)]));
  const kept = new Set(groups.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0)).slice(0, most - count));
  const rest = groups.filter((group) => !kept.has(group));
  const shelves = Array.from({ length: count }, (_, index): Group => {
    const members = rest.slice(Math.floor((rest.length * index) / count), Math.floor((rest.length * (index + 1)) / count));
    const paths = [members[0], members.at(-1)].map((group) => group?.label.split('/') ?? []);
    const shared = Math.min(sharedLength(paths), ...paths.map((path) => path.filter(Boolean).length - 1));
    const ends = paths.map((path) => path.slice(Math.max(shared, 0)).join('/'));
    // The two ends are cut, but not so short that they look the same.
    const length = Math.max(SHELF_NAME, sharedLength(ends.map((name) => name.split(''))) + 3);
    const label = ends.map((name) => (name.length > length + 1 ? `${name.slice(0, length)}…` : name)).join(' to ');
    return { key: `range ${index}`, label, kind: 'range', beans: members.flatMap(({ beans }) => beans) };
  });
  return [...groups.filter((group) => kept.has(group)), ...shelves];
}

export const byName = new Intl.Collator('en', { numeric: true }).compare;

/** At most `most` groups, and at least two of two or more beans, so that opening one always gets further. */
export function groupsOf(beans: Bean[], most: number, weigh: (bean: Bean) => number): Group[] {
  const units = unitsOf(beans);
  const depth = sharedLength(units.map(({ path }) => path));
  let branches = units.length <= most ? units.map((unit) => [unit]) : branchesOf(units);
  // A folder that holds most of the beans tells little, so it gives way to what is in it.
  for (;;) {
    const largest = branches.find((branch) => branch.length > 1 && sizeOf(branch) > beans.length / 2);
    const parts = largest ? branchesOf(largest) : [];
    const isCrowded = branches.length + parts.length - 1 > most && sizeOf(largest ?? []) < beans.length * 0.9;
    if (!largest || isCrowded) break;
    branches = [...branches.filter((branch) => branch !== largest), ...parts];
  }
  const groups = branches.map((members) => groupOf(members, depth)).sort((a, b) => byName(a.label, b.label));
  return groups.length > most ? shelved(groups, most, weigh) : groups;
}
