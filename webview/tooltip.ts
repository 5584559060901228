import { select, type Selection } from 'd3';
import { beanLabel } from '../analyzer/model/bean';
import { counted, describeLoad } from '../analyzer/model/words';
import type { Arrow, Card, Scene, Stage } from './scene';
import { scopeClass } from './shapes';
import { VIA_WORDS } from './via-words';

const GAP = 10;

export type Line = [className: string, text: string | false | null | undefined];

function countLines(
  { created, predicted, caveats, moment, disagreement }: Card,
  { report: { prediction }, status }: Stage,
): Line[] {
  const soFar = (source: string): string =>
    moment?.source === source ? ` so far, ${moment.alive.toLocaleString('en-US')} alive` : '';
  const traffic = prediction ? ` for ${describeLoad(prediction)}` : '';
  return [
    ['prediction', predicted !== undefined && `Predicted: ${counted(predicted, 'instance')}${soFar('predicted') || traffic}`],
    ...caveats.map(({ message }): Line => ['note info', `Caveat: ${message}`]),
    ['observed', created !== undefined && `Observed: ${counted(created, 'instance')}${soFar('observed')}`],
    ['note warning', created !== undefined && status.stale && 'Stale: the wiring has changed since that run.'],
    [disagreement?.isSurprise ? 'note warning' : 'quiet', !moment && disagreement?.message],
  ];
}

export function cardLines(card: Card, stage: Stage): Line[] {
  const { bean, label, meaning, declared, holders, findings } = card;
  const { graph } = stage;
  const chain = graph.scopeChain(bean);
  const isBuilt = bean.madeBy === 'class' || bean.madeBy === 'factory';
  const what =
    bean.madeBy === 'library' ? 'It comes from a library, whose source is not read.' : 'A value: the container builds nothing.';
  return [
    ['title', label],
    ['quiet', `${bean.role} in ${bean.container} · ${counted(holders, 'holder')}`],
    [
      `scope ${scopeClass(bean.effectiveScope)}`,
      `${meaning.word}${declared ? ` (declared ${declared})` : ''}: ${meaning.instances}`,
    ],
    ['', isBuilt || bean.effectiveScope !== 'singleton' ? meaning.hint : what],
    ['', chain.length > 1 && `Because of ${chain.slice(1).map(beanLabel).join(' → ')}`],
    ['', bean.condition && `Only if ${bean.condition}`],
    ...countLines(card, stage),
    ...findings
      .filter(({ rule }) => rule !== 'scope-bubbling')
      .map(({ severity, summary }): Line => [`note ${severity}`, `${severity}: ${summary}`]),
  ];
}

export function arrowLines({ from, to, injection, carries, bundle }: Arrow, stage: Stage, { tiles }: Scene): Line[] {
  const [holder = '', held = ''] = [from, to].map((id) => tiles.find((tile) => tile.id === id)?.label ?? stage.nameOf(id));
  const example = `${stage.nameOf(injection.from)} → ${stage.nameOf(injection.to ?? '')}`;
  if (bundle)
    return [
      ['title', `${holder} → ${held}`],
      ['', bundle > 1 ? `${counted(bundle, 'injection')}, such as ${example}` : example],
    ];
  return [
    ['title', `${holder} → ${held}`],
    ['', VIA_WORDS[injection.via].explain(injection.point, held)],
    ['', carries && `This injection passes ${carries} scope on to ${holder}.`],
  ];
}

export class Tooltip {
  private readonly box: Selection<HTMLDivElement, unknown, null, undefined>;

  constructor(parent: HTMLElement) {
    this.box = select(parent).append('div').attr('class', 'tooltip').attr('role', 'tooltip').attr('hidden', '');
  }

  show(all: Line[], { left, right, top, bottom }: Pick<DOMRect, 'left' | 'right' | 'top' | 'bottom'>): void {
    const lines = all.filter(([, text]) => text);
    this.box
      .attr('hidden', null)
      .selectAll('p')
      .data(lines)
      .join('p')
      .attr('class', ([name]) => name)
      .text(([, text]) => String(text));
    const { offsetWidth = 0, offsetHeight = 0 } = this.box.style('left', '0').node() ?? {};
    const x = Math.max(GAP, Math.min((left + right - offsetWidth) / 2, innerWidth - offsetWidth - GAP));
    const y = bottom + GAP + offsetHeight > innerHeight ? Math.max(GAP, top - GAP - offsetHeight) : bottom + GAP;
    this.box.style('left', `${x}px`).style('top', `${y}px`);
  }

  hide(): void {
    this.box.attr('hidden', '');
  }
}
