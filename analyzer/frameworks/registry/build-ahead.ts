// A dry run follows a request by recursion, which a long chain of beans would overflow.
import { groupBy } from '../../model/collections';
import { DEEPEST_BUILD, deepestFirst } from '../../model/deepest-first';
import type { WiredInjection } from '../../model/wiring';
import type { Registration } from './registrations';
import type { Transcript } from './transcript';
import type { World } from './world';

export class BuildAhead {
  private isUnderWay = false;
  private needs: Map<string, WiredInjection[]> | undefined;

  constructor(
    private readonly world: World,
    private readonly record: Transcript,
    private readonly injections: WiredInjection[],
  ) {}

  /** Deep in a request, calls `build` for each shared bean that `holder` is sure to need, from the far end. */
  before(holder: Registration, open: { registration: Registration }[], build: (registration: Registration) => void): void {
    const start = open.length >= DEEPEST_BUILD && !this.isUnderWay ? this.record.idOf(holder) : undefined;
    if (start === undefined) return;
    const needs = (this.needs ??= groupBy(
      this.injections.filter(({ via }) => via === 'direct'),
      ({ from }) => from,
    ));
    const begun = new Set(open.map(({ registration }) => this.record.idOf(registration)));
    const byId = groupBy(
      this.world.registrations.filter(({ removed }) => !removed),
      (each) => this.record.idOf(each),
    );
    const neededBy = (id: string): string[] =>
      (needs.get(id) ?? []).flatMap(({ to }) => {
        const [only, other] = (to === null ? null : byId.get(to)) ?? [];
        const isSure = only !== undefined && !other && only.when.length === 0 && !only.constraint;
        return to !== null && isSure && !begun.has(to) ? to : [];
      });
    this.isUnderWay = true;
    try {
      for (const id of deepestFirst(start, neededBy))
        for (const each of byId.get(id) ?? []) if (each.scope !== 'prototype') build(each);
    } finally {
      this.isUnderWay = false;
    }
  }
}
