import { select, type Selection } from 'd3';

export interface Switch<T> {
  set: (chosen: T | undefined, enabled?: T[]) => void;
}

/** A row of buttons of which one is pressed. */
export function createSwitch<T extends string>(
  parent: HTMLElement,
  name: string,
  labels: Record<T, string>,
  onChoose: (choice: T) => void,
): Switch<T> {
  const buttons = select(parent)
    .append('div')
    .attr('class', 'switch')
    .attr('role', 'group')
    .attr('aria-label', name)
    .selectAll('button')
    .data(Object.keys(labels) as T[])
    .join('button')
    .attr('data-choice', String)
    .text((choice) => labels[choice])
    .on('click', (_event, choice) => {
      onChoose(choice);
    });
  return {
    set: (chosen, enabled) =>
      void buttons
        .attr('aria-pressed', (choice) => choice === chosen)
        .property('disabled', (choice) => enabled?.includes(choice) === false),
  };
}

export function iconButton(
  parent: Selection<HTMLDivElement, unknown, null, undefined>,
  label: string,
  path: string,
  action: () => void,
): Selection<HTMLButtonElement, unknown, null, undefined> {
  const button = parent.append('button').attr('class', 'icon').attr('title', label).attr('aria-label', label).on('click', action);
  button.append('svg').attr('viewBox', '0 0 16 16').attr('aria-hidden', 'true').append('path').attr('d', path);
  return button;
}
