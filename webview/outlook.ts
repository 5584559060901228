// Everything that the user has chosen about the view. It outlives a reload of the window.
import type { Load } from '../analyzer/model/plan';
import { NOTHING, type Attention } from './attention';
import type { Place } from './compose';
import { NO_FILTERS, type Filters } from './filters';
import type { ViewName } from './toolbar';
import type { Camera } from './viewport';

const VERSION = 1;
const MOST_STEPS_BACK = 30;

export class Outlook {
  readonly version = VERSION;
  folderId: string | undefined;
  /** That of the prediction in view, which the host makes again after a reload. */
  load: Load | undefined;
  place: Place = { on: 'start' };
  earlier: Place[] = [];
  filters: Filters = NO_FILTERS;
  /** Undefined until the user says: the filters then show for a large graph. */
  showsFilters: boolean | undefined;
  attention: Attention = NOTHING;
  withLibraries = false;
  view: ViewName = 'graph';
  /** Null while the picture is fitted to the window. */
  camera: Camera | null = null;

  static from(saved: unknown): Outlook {
    const isOurs = typeof saved === 'object' && saved !== null && 'version' in saved && saved.version === VERSION;
    return Object.assign(new Outlook(), isOurs ? saved : {});
  }

  /** Returns whether it is another folder, for which the place and the filters mean nothing. */
  turnTo(folderId: string): boolean {
    if (folderId === this.folderId) return false;
    Object.assign(this, { folderId, place: { on: 'start' }, earlier: [], filters: NO_FILTERS, attention: NOTHING, camera: null });
    return true;
  }

  goTo(place: Place, isStep = true): void {
    if (JSON.stringify(place) === JSON.stringify(this.place)) return;
    if (isStep) this.earlier = [...this.earlier, this.place].slice(-MOST_STEPS_BACK);
    this.place = place;
  }

  goBack(): void {
    this.place = this.earlier.pop() ?? this.place;
  }

  /** Goes to a step of the trail. Step 0 is all beans. */
  goUp(step: number): void {
    const { place } = this;
    if (step === 0 || place.on === 'start') this.goTo({ on: 'all', within: [] });
    // Around a bean the first key is the side, and the first step is the bean.
    else if (place.on === 'around') this.goTo({ ...place, within: step === 1 ? [] : place.within.slice(0, step) });
    else this.goTo({ on: 'all', within: place.within.slice(0, step) });
  }

  toggleExpanded(): void {
    const { within = [], isExpanded = false } = this.place.on === 'all' ? this.place : {};
    this.goTo({ on: 'all', within, isExpanded: !isExpanded });
  }

  /** Pictures with the same key are the same part of the graph, perhaps after an edit. */
  get key(): string {
    return JSON.stringify([this.folderId, this.place, this.filters]);
  }
}
