// Builds the panel's parts in their order on the page, and says what the user's actions in each lead to.
import { select } from 'd3';
import type { Location } from '../analyzer/model/location';
import { NOTHING } from './attention';
import { iconButton } from './buttons';
import type { CanvasEvents } from './canvas';
import { findingKey, FindingsList } from './findings-list';
import { KEY_LINES } from './graph-keys';
import { GraphView } from './graph-view';
import { PlaceBar } from './place-bar';
import type { FromPanel, PictureFormat } from './protocol';
import { RunLists } from './run-lists';
import type { Card } from './scene';
import type { Steering } from './steering';
import { tileLines } from './tiles';
import type { Playback } from './timeline/playback';
import { Scrubber } from './timeline/scrubber';
import { TimelineView } from './timeline/timeline-view';
import { createToolbar, type Toolbar } from './toolbar';
import { arrowLines, cardLines, Tooltip, type Line } from './tooltip';
import type { Camera } from './viewport';

export interface Parts extends Record<'notice' | 'legend' | 'empty' | 'trial', HTMLElement> {
  toolbar: Toolbar;
  placeBar: PlaceBar;
  view: GraphView;
  timeline: TimelineView;
  scrubber: Scrubber;
  findings: FindingsList;
  runLists: RunLists;
}

export interface PanelEvents {
  post: (message: FromPanel) => void;
  onRun: () => void;
  onMove: () => void;
  onExport: (format: PictureFormat) => void;
  onCamera: (camera: Camera | null) => void;
}

function toolbarOf(element: HTMLElement, steering: Steering, playback: Playback, { post, onRun }: PanelEvents): Toolbar {
  const { outlook } = steering;
  return createToolbar(element, {
    onRun,
    onSearch: (query) => {
      steering.attend(query.trim() ? { on: 'search', query, index: 0 } : NOTHING);
    },
    onNextMatch: () => {
      const { attention } = outlook;
      if (attention.on === 'search') steering.attend({ ...attention, index: attention.index + 1 });
    },
    onLibraries: (shown) => {
      steering.change(() => (outlook.withLibraries = shown));
    },
    onView: (view) => {
      outlook.view = view;
      steering.attend(outlook.attention);
    },
    onPredict: (traffic) => {
      post({ type: 'predict', ...traffic });
      steering.change(() => {
        playback.choose('predicted');
      });
    },
  });
}

function goBack(steering: Steering): void {
  steering.outlook.goBack();
  steering.attend(NOTHING);
}

function placeBarOf(element: HTMLElement, steering: Steering, { post, onExport }: PanelEvents): PlaceBar {
  return new PlaceBar(element, {
    onExport,
    onBack: () => {
      goBack(steering);
    },
    onUp: (step) => {
      steering.outlook.goUp(step);
      steering.attend(NOTHING);
    },
    onFold: () => {
      steering.change((outlook) => {
        outlook.toggleExpanded();
      });
    },
    onNeighbours: () => {
      steering.showNeighbours(steering.picked?.id);
    },
    onTry: (scope) => {
      if (steering.picked && scope) post({ type: 'whatIf', bean: steering.picked.id, scope });
    },
    onFilter: steering.filter.bind(steering),
    onShowFilters: (shown) => {
      steering.change((outlook) => (outlook.showsFilters = shown));
    },
  });
}

function listenForKeys(steering: Steering, { toolbar, view }: Parts, tooltip: Tooltip): void {
  addEventListener('keydown', (event) => {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    const isTyping = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== 'checkbox');
    if (key === 'Escape') {
      tooltip.hide();
      steering.attend(NOTHING);
    }
    if (altKey || ctrlKey || metaKey) return;
    if (key === 'ArrowDown' && target instanceof HTMLInputElement && target.type === 'search')
      view.canvas.focus(steering.picked?.id ?? null);
    else if (isTyping) return;
    else if (key === '/') toolbar.focusSearch();
    else if (key === 'Backspace') goBack(steering);
    else if (key.toLowerCase() === 'n') steering.showNeighbours(view.canvas.focusedBean ?? steering.picked?.id);
    else return;
    event.preventDefault();
  });
}

export function createParts(body: HTMLElement, steering: Steering, playback: Playback, events: PanelEvents): Parts {
  const add = (tag: string, className: string, more: Partial<HTMLElement> = {}): HTMLElement =>
    body.appendChild(Object.assign(document.createElement(tag), { className }, more));
  const open = (location: Location | null | undefined): void => {
    if (location) events.post({ type: 'open', location });
  };
  const pick = (card: Card | null, opensSource: boolean): void => {
    steering.attend(card ? { on: 'bean', id: card.id } : NOTHING, false);
    if (opensSource) open(card?.bean.location);
  };
  /** At the pointer if there is one, and otherwise at the element. */
  const explain = (lines: Line[] | null, element?: Element | null, pointer?: MouseEvent): void => {
    const point = pointer && { left: pointer.clientX, right: pointer.clientX, top: pointer.clientY, bottom: pointer.clientY };
    if (lines && element) tooltip.show(lines, point ?? element.getBoundingClientRect());
    else tooltip.hide();
  };
  const onHover: CanvasEvents['onHover'] = (target, element, pointer) => {
    const { stage, scene } = steering;
    if (!target || !stage || !scene) explain(null);
    else if ('injection' in target) explain(arrowLines(target, stage, scene), element, pointer);
    else explain('bean' in target ? cardLines(target, stage) : tileLines(target), element);
  };

  const toolbar = toolbarOf(add('header', 'toolbar'), steering, playback, events);
  const trial = add('section', 'trial', { ariaLabel: 'Trial of another scope', hidden: true });
  const placeBar = placeBarOf(add('div', 'places'), steering, events);
  const notice = add('p', 'notice', { role: 'status' });
  const frame = add('main', 'frame');
  const scrubber = new Scrubber(add('div', 'scrubber'), playback, {
    onMove: events.onMove,
    onChoose: steering.redraw,
  });
  const [empty, legend] = [add('section', 'empty'), add('ul', 'legend', { ariaLabel: 'Legend' })];
  const lists = add('aside', 'findings', { ariaLabel: 'Findings and details' });
  const findings = new FindingsList(
    lists,
    (finding) => {
      const [key, { attention }] = [findingKey(finding), steering.outlook];
      steering.attend(attention.on === 'finding' && attention.key === key ? NOTHING : { on: 'finding', key });
    },
    open,
  );
  const runLists = new RunLists(lists, steering.select.bind(steering));
  const tooltip = new Tooltip(body);
  const onPickArrow: CanvasEvents['onPickArrow'] = ({ injection, bundle }) => {
    if ((bundle ?? 1) === 1) open(injection.location);
  };
  const view = new GraphView(
    frame,
    { onPick: pick, onOpen: steering.open.bind(steering), onPickArrow, onHover },
    { onCamera: events.onCamera, onReshape: steering.redraw },
  );
  const showKeys = (): void => {
    explain(KEY_LINES, keys.node());
  };
  const keys = iconButton(select(frame).select('.zoom'), 'Keys', 'M1.5 4.5h13v7h-13ZM4 7h.5M7 7h.5M10 7h2M5 9.5h6', showKeys);
  keys.attr('aria-description', KEY_LINES.map(([, text]) => text).join('. '));
  keys.on('mouseenter focus', showKeys).on('mouseleave blur', tooltip.hide.bind(tooltip));
  const timeline = new TimelineView(frame, playback, {
    onPick: pick,
    onMove: events.onMove,
    onHover: (target, event) => {
      const element = event?.currentTarget as Element | undefined;
      if (target === null || Array.isArray(target)) explain(target, element, event as MouseEvent | undefined);
      else if (steering.stage) explain(cardLines(playback.rewind(target), steering.stage), element?.firstElementChild);
    },
  });
  const parts = { toolbar, trial, placeBar, notice, scrubber, empty, legend, findings, runLists, view, timeline };
  listenForKeys(steering, parts, tooltip);
  return parts;
}
