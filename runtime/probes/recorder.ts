import { relative, sep } from 'node:path';
import { entryOf } from '../../analyzer/model/collections';
import { causeOf } from '../../analyzer/model/words';
import type { EventSink, ObservedBean, TraceEvent } from '../trace/events';
import { isStackOverflow } from '../trace/writer';
import { createMarks } from './marks';
import { currentTest } from './runners/current-test';
import type { RunningTest } from './runners/running-test';

export interface Creation {
  instance: unknown;
  bean: number;
  context: number;
  scope: number | undefined;
  /** The bean whose need made the container build it. */
  cause?: number | undefined;
  /** What it was given. Only their identities are recorded. */
  given: unknown[];
  /** The ids of further instances that it was given. */
  holds?: number[] | undefined;
  ms: number;
  realm: object;
}

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** Turns a container's objects into trace events. It refers to them only weakly and never reads their fields. */
export class Recorder {
  private lastId = 0;
  private readonly ids = createMarks<number>();
  /** `created` is false for an object that is held before it is built, as in a cycle. */
  private readonly instances = createMarks<{ id: number; created: boolean; bean?: number }>();
  private readonly beans = new Map<string, number>();
  private readonly notes = new Set<string>();
  private lastTest: { running: RunningTest; id: number } | undefined;
  private readonly files = new Map<string, string>();
  private readonly tests = new Map<string, number>();

  constructor(
    readonly writer: EventSink,
    private readonly root: string,
  ) {}

  /** Runs a probe's own code so that a fault in it costs only counts. */
  safely<T>(framework: string, run: () => T): T | undefined {
    try {
      return run();
    } catch (error) {
      // A cycle that the container does not detect overflows the stack, in whichever code is on top.
      if (!isStackOverflow(error)) this.note(`The ${framework} probe failed, so counts may be too low: ${causeOf(error)}`);
      return undefined;
    }
  }

  note(message: string): void {
    if (!this.notes.has(message)) this.writer.write({ type: 'note', message });
    this.notes.add(message);
  }

  relative(file: string | null): string | null {
    return file && entryOf(this.files, file, () => relative(this.root, file).split(sep).join('/'));
  }

  /** The id of one of the container's objects. `announce` is called the first time, with a free id, and returns the one to use. */
  private idOf(key: object, announce: (id: number) => number): number {
    let id = this.ids.get(key);
    if (id === undefined) {
      id = announce(++this.lastId);
      this.ids.set(key, id);
    }
    return id;
  }

  private announce(event: TraceEvent & { id: number }): number {
    this.writer.write(event);
    return event.id;
  }

  context(key: object, framework: string, name: () => string, parent?: number): number {
    return this.idOf(key, (id) => this.announce({ type: 'context', id, framework, name: name(), parent }));
  }

  scope(key: object, context: number, scope: string, within?: number): number {
    return this.idOf(key, (id) => this.announce({ type: 'scope', id, context, scope, within }));
  }

  /** The id that a context or scope was given, if it was announced. */
  known(key: object): number | undefined {
    return this.ids.get(key);
  }

  /** With `bean`, only if it was created as an instance of that bean. */
  instanceId(instance: unknown, bean?: number): number | undefined {
    const known = isObject(instance) ? this.instances.get(instance) : undefined;
    return known?.created && (bean === undefined || known.bean === bean) ? known.id : undefined;
  }

  /** Registrations that look alike share one id, so that a thousand test contexts do not list a bean a thousand times. */
  bean(key: object, describe: () => ObservedBean): number {
    return this.idOf(key, (id) => {
      const bean = describe();
      return entryOf(this.beans, JSON.stringify(bean), () => this.announce({ type: 'bean', id, ...bean }));
    });
  }

  create({ instance, bean, context, scope, cause, given, holds: heldIds = [], ms, realm }: Creation): number {
    const known = isObject(instance) ? this.instances.get(instance) : undefined;
    const id = known && !known.created ? known.id : ++this.lastId;
    if (isObject(instance) && !known?.created) this.instances.set(instance, { id, created: true, bean });
    const holds = given.length > 0 ? [...this.idsOfHeld(given), ...heldIds] : heldIds;
    this.writer.write({
      type: 'create',
      id,
      bean,
      context,
      scope,
      test: this.testId(realm),
      cause,
      holds: holds.length > 0 ? holds : undefined,
      ms,
    });
    return id;
  }

  hold(instance: unknown, given: unknown[]): void {
    const holder = isObject(instance) ? this.instances.get(instance) : undefined;
    if (holder?.created && given.length > 0) this.writer.write({ type: 'hold', holder: holder.id, holds: this.idsOfHeld(given) });
  }

  private idsOfHeld(given: unknown[]): number[] {
    return given.filter(isObject).map((held) => {
      const known = this.instances.get(held) ?? { id: ++this.lastId, created: false };
      this.instances.set(held, known);
      return known.id;
    });
  }

  private testId(realm: object): number | undefined {
    const running = currentTest(realm);
    if (!running) return undefined;
    if (this.lastTest?.running.name !== running.name || this.lastTest.running.file !== running.file) {
      const id = entryOf(this.tests, `${running.file}\0${running.name}`, () =>
        this.announce({ type: 'test', id: ++this.lastId, name: running.name, file: this.relative(running.file) }),
      );
      this.lastTest = { running, id };
    }
    return this.lastTest.id;
  }
}
