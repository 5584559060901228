// Which run the user is looking at, and how far into it.
import type { Timeline } from '../../analyzer/model/timeline';
import type { Card, Stage } from '../scene';
import { History, type Source } from './history';

const SOURCES: Source[] = ['predicted', 'observed'];

/** Every edit sends the timelines again, so a new run is told by its shape. */
function shapeOf(timeline: Timeline | undefined): string {
  return timeline ? `${timeline.moments.length} ${timeline.instances.length} ${timeline.moments.at(-1)?.t ?? ''}` : '';
}

export class Playback {
  history: History | undefined;
  /** How many moments have passed. Null at the end, where the counts are the run's totals. */
  position: number | null = null;
  /** Changes when another run comes into view. */
  key = '';
  private stage: Stage | undefined;
  private source: Source = 'observed';

  get available(): Source[] {
    return SOURCES.filter((source) => this.stage?.report.timelines?.[source]);
  }

  /** Turns to a run that has just arrived. A prediction that an edit has only renewed does not take the place of a real run. */
  take(stage: Stage | undefined): void {
    const [before, now] = [this.stage?.report, stage?.report];
    this.stage = stage;
    const isAskedAnew =
      before?.prediction?.requests !== now?.prediction?.requests || before?.prediction?.sessions !== now?.prediction?.sessions;
    if (now?.timelines?.observed && shapeOf(now.timelines.observed) !== shapeOf(before?.timelines?.observed))
      this.choose('observed');
    else this.choose(isAskedAnew ? 'predicted' : this.source);
  }

  choose(wanted: Source): void {
    const { stage, available } = this;
    this.source = available.includes(wanted) ? wanted : (available[0] ?? wanted);
    const timeline = stage?.report.timelines?.[this.source];
    this.history = stage && timeline && new History(this.source, timeline, stage);
    const key = `${this.source} ${shapeOf(timeline)}`;
    if (key !== this.key) this.position = null;
    this.key = key;
  }

  moveTo(position: number): void {
    this.position = this.history && position < this.history.length ? Math.max(0, position) : null;
  }

  step(by: number): void {
    this.moveTo((this.position ?? this.history?.length ?? 0) + by);
  }

  /** The card as it was at the position. Only the count of the run in view goes back. */
  rewind(card: Card): Card {
    const { history, position } = this;
    const field = this.source === 'observed' ? 'created' : 'predicted';
    if (!history || position === null || card[field] === undefined) return card;
    const { created, alive } = history.census(card.id, position);
    return {
      ...card,
      [field]: created,
      moment: { source: this.source, alive, isCurrent: history.lifeAt(position - 1)?.instance.bean === card.id },
    };
  }
}
