// Asks for a dry run, with so many requests over so many HTTP sessions.
import { select, type Selection } from 'd3';
import type { Prediction } from '../analyzer/model/report';
import { MOST_REQUESTS } from './protocol';

export type Traffic = Pick<Prediction, 'requests' | 'sessions'>;

const USUAL: Traffic = { requests: 3, sessions: 2 };

type Field = Selection<HTMLInputElement, unknown, null, undefined>;

function numberIn(field: Field, most: number, otherwise: number): number {
  const typed = Math.round(field.node()?.valueAsNumber ?? NaN);
  return Math.max(1, Math.min(Number.isNaN(typed) ? otherwise : typed, most));
}

export class PredictionControls {
  private traffic = USUAL;
  private predicted: Traffic | undefined;
  private readonly requests: Field;
  private readonly sessions: Field;

  constructor(
    private readonly parent: HTMLElement,
    onPredict: (traffic: Traffic) => void,
  ) {
    const field = (text: string, title: string): Field => {
      const label = select(parent).append('label').attr('title', title);
      label.append('span').text(text);
      return label
        .append('input')
        .attr('type', 'number')
        .attr('min', 1)
        .on('change', () => {
          const requests = numberIn(this.requests, MOST_REQUESTS, this.traffic.requests);
          this.set({ requests, sessions: numberIn(this.sessions, requests, this.traffic.sessions) });
          if (this.predicted) onPredict(this.traffic);
        });
    };
    this.requests = field('Requests', 'How many requests the dry run sends to each handler').attr('max', MOST_REQUESTS);
    this.sessions = field('HTTP sessions', 'How many HTTP sessions those requests are spread over');
    select(parent)
      .append('button')
      .attr('class', 'secondary predict')
      .attr('title', 'Predict the instance counts with a dry run. None of your code runs.')
      .text('Predict')
      .on('click', () => {
        onPredict(this.traffic);
      });
    this.set(USUAL);
  }

  private set({ requests, sessions }: Traffic): void {
    this.traffic = { requests, sessions };
    this.requests.property('value', requests);
    this.sessions.property('value', sessions).attr('max', requests);
  }

  /** Follows a prediction that was asked for elsewhere, but never under the user's hands: the answer may be to an earlier number. */
  show(prediction: Traffic | undefined): void {
    const isNew = prediction?.requests !== this.predicted?.requests || prediction?.sessions !== this.predicted?.sessions;
    const isInUse = document.hasFocus() && this.parent.querySelector('input:focus') !== null;
    this.predicted = prediction;
    if (prediction && isNew && !isInUse) this.set(prediction);
  }
}
