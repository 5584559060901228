// Starts one application's stubs, sends requests to each handler, and closes.
import { beanLabel, type Bean } from '../../analyzer/model/bean';
import { entryOf } from '../../analyzer/model/collections';
import { formatLocation } from '../../analyzer/model/location';
import type { Action, Load, PlannedBean, ReportedPlan } from '../../analyzer/model/plan';
import type { Caveat } from '../../analyzer/model/report';
import { causeOf } from '../../analyzer/model/words';
import { createContext } from '../container';
import type { BeanDescription, ContainerObserver } from '../container/observer';
import { recordingObserver } from '../probes/container/observer';
import type { Recorder } from '../probes/recorder';
import { MOST_STEPS, Stage } from './stage';
import { standInFor } from './stand-in';

const FLOW_WORDS = {
  loop: 'This call is in a loop, and is counted once.',
  branch: 'This call is in a branch, and is counted as if it were always taken.',
};

const EXHAUSTED = `The dry run stopped after ${MOST_STEPS.toLocaleString('en-US')} builds and calls at startup or in one request, so the real counts are higher.`;

/** Requests fill the sessions in turn: of three over two sessions, the first two share one. */
function sessionOf(request: number, { requests, sessions }: Load): string {
  return `session ${Math.floor((request * Math.min(sessions, requests)) / requests) + 1}`;
}

export class DryRun {
  private readonly found = new Map<string, Omit<Caveat, 'beans'> & { beans: Set<string> }>();
  private readonly underWay: { action: Action; self: PlannedBean | null }[] = [];
  private readonly descriptions = new Map<string, BeanDescription>();
  private readonly planned: Map<string, PlannedBean>;

  constructor(
    private readonly plan: ReportedPlan,
    private readonly beans: Map<string, Bean>,
    private readonly recorder: Recorder,
  ) {
    this.planned = new Map(plan.beans.map((each) => [each.id, each]));
  }

  get caveats(): Caveat[] {
    return [...this.plan.caveats, ...this.found.values()].map((caveat) => ({
      ...caveat,
      beans: [...caveat.beans].flatMap((id) => this.plan.reportIds.get(id) ?? []),
    }));
  }

  private caveat(message: string, action: Action | null, bean: string | undefined): void {
    const location = action?.location ?? null;
    const { beans } = entryOf(this.found, `${message} ${location ? formatLocation(location) : ''}`, () => ({
      beans: new Set<string>(),
      message,
      location,
    }));
    if (bean !== undefined) beans.add(bean);
  }

  /** The container speaks of stubs by their ids. */
  private inUsersWords(text: string): string {
    const [first = ''] = text.split('\n');
    return [...this.planned.keys()]
      .filter((id) => first.includes(id))
      .sort((a, b) => b.length - a.length)
      .reduce((said, id) => {
        const bean = said.includes(id) ? this.beans.get(this.plan.reportIds.get(id) ?? '') : undefined;
        return bean ? said.replaceAll(id, beanLabel(bean)) : said;
      }, first);
  }

  /** Records what the real framework would do, where that differs from what the container does with a stub. */
  private observer(): ContainerObserver {
    const recording = recordingObserver(this.recorder, {}, ({ name }, container) => {
      const declaredId = this.plan.reportIds.get(name);
      return standInFor(this.beans.get(declaredId ?? ''), name, container);
    });
    const withStartup: [BeanDescription, unknown][] = [];
    let isStarted = false;
    return {
      ...recording,
      contextReached: (context, stage) => {
        isStarted = true;
        if (stage === 'close') for (const [bean, instance] of withStartup.reverse()) recording.destroyed(bean, instance);
        recording.contextReached(context, stage);
      },
      created: (creation) => {
        const { bean, instance } = creation;
        this.descriptions.set(bean.name, bean);
        if (!isStarted && this.planned.get(bean.name)?.destroyed === 'with-startup') withStartup.push([bean, instance]);
        for (const { action } of this.underWay)
          if (action.flow !== 'always') this.caveat(FLOW_WORDS[action.flow], action, bean.name);
        recording.created({
          ...creation,
          cause: creation.cause ?? this.descriptions.get(this.underWay.at(-1)?.self?.id ?? '') ?? null,
        });
      },
      destroyed: (bean, instance) => {
        if (this.planned.get(bean.name)?.destroyed === 'with-scope') recording.destroyed(bean, instance);
      },
    };
  }

  private stage(): Stage {
    return new Stage(this.plan, {
      during: (action, self, run) => {
        this.underWay.push({ action, self });
        run();
        this.underWay.pop();
      },
      stored: (holder, held) => {
        this.recorder.hold(holder, held);
      },
      failed: (action, cause) => {
        this.caveat(
          `This call would fail: ${this.inUsersWords(cause)}`,
          action,
          action.kind === 'obtain' ? action.bean : undefined,
        );
      },
    });
  }

  private async live(load: Load): Promise<void> {
    const stage = this.stage();
    const context = await createContext({ name: this.plan.name, beans: stage.definitions(), observer: this.observer() });
    const pause = (): Promise<unknown> => Promise.all(stage.opened.splice(0).map(({ end }) => end()));
    stage.context = context;
    stage.begin(this.plan.startup);
    await pause();
    for (const handler of this.plan.handlers) {
      for (let request = 0; request < load.requests && !stage.isExhausted; request += 1) {
        await context.runInRequest(() => (stage.begin(handler), pause()), { session: sessionOf(request, load) });
      }
    }
    await context.close();
    if (stage.isExhausted) for (const id of this.planned.keys()) this.caveat(EXHAUSTED, null, id);
  }

  async run(load: Load): Promise<void> {
    try {
      for (let left = this.plan.starts; left > 0; left -= 1) await this.live(left === 1 ? load : { ...load, requests: 0 });
    } catch (error) {
      const message = `The dry run of ${this.plan.name} stopped at startup: ${this.inUsersWords(causeOf(error))}`;
      for (const id of this.planned.keys()) this.caveat(message, null, id);
    }
  }
}
