// What the timeline says about itself, an instance and a period.
import type { Period } from '../../analyzer/model/timeline';
import { counted, describeLoad, listed } from '../../analyzer/model/words';
import type { Line } from '../tooltip';
import { endingOf } from './bars';
import { duration, type History } from './history';
import { periodAt, type Life } from './lives';

export function headingOf({
  source,
  stage: {
    report: { prediction, run },
  },
}: History): [name: string, detail: string] {
  if (source === 'observed') return ['Real run', run ? `Observed in ${run.command}` : 'Observed'];
  const traffic = prediction ? ` for ${describeLoad(prediction)}` : '';
  return ['Dry run', `Predicted${traffic}. None of your code ran.`];
}

export function cutNotice({ timeline: { instances, leftOut } }: History): string {
  if (leftOut.instances + leftOut.periods === 0) return '';
  const rest = leftOut.instances > 0 ? counted(leftOut.instances, 'more instance') : counted(leftOut.periods, 'more scope');
  return `The timeline was cut after ${counted(instances.length, 'instance')}, and leaves out ${rest}. The counts at its end are complete.`;
}

function fateOf(life: Life, history: History): string {
  const {
    instance: { destroyed },
    keeper,
    bound,
  } = life;
  if (destroyed !== null) return `${history.time(destroyed)}: destroyed`;
  if (endingOf(life) === 'alive') return 'Not destroyed: it is still there when the run ends.';
  if (keeper) return `Never destroyed. It goes with ${history.lifeName(keeper)}, at ${history.time(life.end)}.`;
  if (bound?.ended) return `Never destroyed. It goes with ${history.periodName(bound)}, at ${history.time(life.end)}.`;
  return 'Never destroyed. How long it stays in use is not known.';
}

function captivityOf({ instance, captive }: Life, history: History): string | null {
  if (!captive) return null;
  const scope = periodAt(history.timeline, instance.scope);
  const holder = history.lifeName(captive.holder);
  return scope
    ? `Captive: ${holder} keeps it after ${history.periodName(scope)} has ended.`
    : `Captive: ${holder} keeps this one, so every call shares it.`;
}

export function lifeLines(life: Life, history: History): Line[] {
  const { instance, holders } = life;
  const { timeline, source } = history;
  const [scope, test] = [periodAt(timeline, instance.scope), periodAt(timeline, instance.test)];
  const place = [scope, scope && periodAt(timeline, scope.within)].flatMap((period) =>
    period ? history.periodName(period) : [],
  );
  const took = (ms: number): string => (timeline.unit === 'ms' && ms >= 0.005 ? `, in ${duration(ms)}` : '');
  return [
    ['title', history.lifeName(life)],
    ['quiet', [source === 'predicted' ? 'predicted' : 'observed', ...place].join(' · ')],
    ['quiet', test && `Test: ${test.name}`],
    [
      '',
      instance.cause === null ? 'Caused by the container, or by a call to it' : `Caused by ${history.beanName(instance.cause)}`,
    ],
    ['', holders.length > 0 ? `Held by ${listed(holders.map((holder) => history.lifeName(holder)))}` : 'Injected into no bean'],
    ['phase first', `${history.time(instance.created)}: created${took(instance.ms)}`],
    ...instance.hooks.map(({ hook, at, ms }): Line => [
      'phase',
      `${history.time(at)}: ${hook === 'post-construct' ? 'init' : 'destroy'} hook${took(ms)}`,
    ]),
    ['phase', fateOf(life, history)],
    ['note warning', captivityOf(life, history)],
  ];
}

export function periodLines(period: Period, history: History): Line[] {
  const within = period.kind === 'scope' ? periodAt(history.timeline, period.within) : null;
  return [
    ['title', history.periodName(period)],
    ['quiet', within && `in ${history.periodName(within)}`],
    ['', `From ${history.time(period.start)} to ${history.time(period.end)}`],
    [
      '',
      !period.ended &&
        (period.kind === 'test'
          ? 'A test is marked only where it builds instances.'
          : 'Its end was not seen, so this is the last that is known of it.'),
    ],
  ];
}
