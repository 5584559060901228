// What each of the user's choices does to the outlook.
import type { Bean } from '../analyzer/model/bean';
import { focusOf, NOTHING, type Attention } from './attention';
import { keysTo, MOST_BEANS } from './compose';
import { filteredBeans, type Filters } from './filters';
import type { Outlook } from './outlook';
import type { Scene, Stage, Tile } from './scene';

/** So many of the beans that a trial changes are drawn with the tried one. */
const MOST_CHANGED = 10;

export class Steering {
  stage: Stage | undefined;
  scene: Scene | undefined;
  /** The beans to bring into view once the next picture is there. */
  toReveal: string[] = [];

  constructor(
    readonly outlook: Outlook,
    readonly redraw: () => void,
  ) {}

  get picked(): Bean | undefined {
    const { stage, outlook } = this;
    const { attention, withLibraries } = outlook;
    return attention.on === 'finding' ? undefined : stage?.graph.bean(focusOf(attention, stage, withLibraries)?.beans[0] ?? null);
  }

  private get isLarge(): boolean {
    return (this.stage?.shown(this.outlook.withLibraries).length ?? 0) > MOST_BEANS;
  }

  change(change: (outlook: Outlook) => void): void {
    change(this.outlook);
    this.redraw();
  }

  attend(attention: Attention, bringIntoView = true): void {
    const { outlook, stage, scene } = this;
    const isSearchingOn = attention.on === 'search' && outlook.attention.on === 'search' && outlook.place.on === 'around';
    outlook.attention = attention;
    const wanted = (bringIntoView && stage && focusOf(attention, stage, outlook.withLibraries)?.beans) || [];
    const drawn = new Set(scene?.cards.map(({ id }) => id));
    const isElsewhere = wanted.some((id) => !drawn.has(id)) || (isSearchingOn && wanted.length > 0);
    if (isElsewhere) outlook.goTo({ on: 'around', beans: wanted, within: [] }, !isSearchingOn);
    // A new part of the graph is shown whole.
    this.toReveal = isElsewhere && outlook.view === 'graph' ? [] : [...wanted];
    this.redraw();
  }

  /** As from a lens. A large graph goes to the bean's neighbours even where the bean is drawn already. */
  select(id: string): void {
    const bean = this.stage?.graph.bean(id);
    this.outlook.withLibraries ||= bean?.external ?? false;
    if (bean && this.isLarge) this.showNeighbours(id);
    else this.attend({ on: 'bean', id });
  }

  showNeighbours(id: string | undefined): void {
    if (id === undefined) return;
    this.outlook.goTo({ on: 'around', beans: [id], within: [] });
    this.outlook.attention = { on: 'bean', id };
    this.toReveal = this.outlook.view === 'timeline' ? [id] : [];
    this.redraw();
  }

  open(tile: Tile): void {
    const { outlook, stage } = this;
    const { place, filters, withLibraries } = outlook;
    if (!stage) return;
    const within = tile.isOutside
      ? keysTo(tile.beans, filteredBeans(stage.shown(withLibraries), stage, filters), stage)
      : tile.within;
    outlook.goTo(place.on === 'around' ? { ...place, within } : { on: 'all', within });
    this.attend(place.on === 'around' ? outlook.attention : NOTHING, false);
  }

  filter(filters: Partial<Filters>): void {
    this.outlook.filters = { ...this.outlook.filters, ...filters };
    this.outlook.showsFilters = true;
    this.outlook.goTo({ on: 'all', within: [] });
    this.attend(NOTHING);
  }

  /** A trial that has just begun comes into view with what it changes. */
  take(stage: Stage | undefined): void {
    const [before, now] = [this.stage?.status.whatIf, stage?.status.whatIf];
    this.stage = stage;
    if (!now || (now.bean === before?.bean && now.scope === before.scope)) return;
    const beans = [...new Set([now.bean, ...now.changed.map(({ bean }) => bean)])].slice(0, MOST_CHANGED);
    if (this.isLarge) this.outlook.goTo({ on: 'around', beans, within: [] });
    this.outlook.attention = { on: 'bean', id: now.bean };
  }
}
