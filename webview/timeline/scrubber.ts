// The controls for moving through a run. They sit under both views, and keep their room without a run so that one moves nothing.
import { select, type Selection } from 'd3';
import { counted } from '../../analyzer/model/words';
import { createSwitch, iconButton, type Switch } from '../buttons';
import type { History, Source } from './history';
import type { Playback } from './playback';

const KEYS = new Map([
  ['ArrowLeft', -1],
  ['ArrowRight', 1],
  ['Home', -Infinity],
  ['End', Infinity],
]);

function readoutOf(history: History | undefined, position: number | null): [place: string, event: string] {
  if (!history) return ['', 'Predict or run tests to step through time.'];
  const {
    length,
    timeline: { unit },
  } = history;
  if (position === null) return ['End', `${counted(length, unit === 'step' ? 'step' : 'event')}. Drag, or press ← and →.`];
  if (position === 0) return ['Start', 'Nothing is built yet.'];
  const time = history.time(position - 1);
  return [unit === 'step' ? `${time} of ${length.toLocaleString('en-US')}` : time, history.event(position - 1)];
}

export class Scrubber {
  private readonly sources: Switch<Source>;
  private readonly steps: Selection<HTMLDivElement, unknown, null, undefined>;
  private readonly slider: Selection<HTMLInputElement, unknown, null, undefined>;
  private readonly readout: Selection<HTMLParagraphElement, unknown, null, undefined>;

  constructor(
    parent: HTMLElement,
    private readonly playback: Playback,
    events: { onChoose: () => void; onMove: () => void },
  ) {
    const step = (by: number): void => {
      playback.step(by);
      events.onMove();
    };
    this.sources = createSwitch<Source>(parent, 'Run', { predicted: 'Dry run', observed: 'Real run' }, (source) => {
      playback.choose(source);
      events.onChoose();
    });
    this.steps = select(parent).append('div').attr('class', 'steps');
    iconButton(this.steps, 'Go to the start', 'M4 4v8M12 4 7 8l5 4', () => {
      step(-Infinity);
    });
    iconButton(this.steps, 'Previous event', 'M10 4 5 8l5 4', () => {
      step(-1);
    });
    iconButton(this.steps, 'Next event', 'm6 4 5 4-5 4', () => {
      step(1);
    });
    iconButton(this.steps, 'Go to the end', 'M12 4v8M4 4l5 4-5 4', () => {
      step(Infinity);
    });
    const track = select(parent).append('div').attr('class', 'track');
    this.slider = track
      .append('input')
      .attr('type', 'range')
      .attr('min', 0)
      .attr('aria-label', 'Position in the run')
      .on('input', function () {
        playback.moveTo(this.valueAsNumber);
        events.onMove();
      });
    this.readout = track.append('p').attr('class', 'readout').attr('aria-live', 'polite');
    addEventListener('keydown', (event) => {
      const by = KEYS.get(event.key);
      const { target } = event;
      const isTyping = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== 'checkbox');
      if (by === undefined || isTyping || !playback.history || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      step(by);
    });
  }

  draw(): void {
    const { history, position, available } = this.playback;
    const [place, event] = readoutOf(history, position);
    const length = history?.length ?? 0;
    this.sources.set(history?.source, available);
    this.steps.selectAll('button').property('disabled', !history);
    this.slider
      .property('disabled', !history)
      .attr('max', length)
      .property('value', position ?? length)
      .attr('aria-valuetext', `${place} ${event}`);
    this.readout.text('').attr('title', event);
    if (place) this.readout.append('strong').text(`${place} `);
    this.readout.append('span').text(event);
  }
}
