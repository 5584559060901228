// Records a script as the events that a probe would write: a root container is a context, and each child a scope in it.
import type { Bean } from '../../analyzer/model/bean';
import { entryOf } from '../../analyzer/model/collections';
import type { Script } from '../../analyzer/model/plan';
import type { Caveat } from '../../analyzer/model/report';
import type { Recorder } from '../probes/recorder';
import { standInFor } from './stand-in';

interface Place {
  context: number;
  scope: number | undefined;
}

export function replay(script: Script, reportIds: Map<string, string>, beans: Map<string, Bean>, recorder: Recorder): Caveat[] {
  const keys = new Map<string | number, object>();
  const keyOf = (id: string | number): object => entryOf(keys, id, () => ({}));
  const beanOf = (id: string): Bean | undefined => beans.get(reportIds.get(id) ?? '');
  const traced = (id: string): number => recorder.bean(keyOf(id), () => standInFor(beanOf(id), id, beanOf(id)?.container ?? ''));
  const framework = beanOf(reportIds.keys().next().value ?? '')?.framework ?? 'container';
  const places = new Map<number | null, Place>();
  const close = (container: number | null): void => {
    const place = places.get(container);
    places.delete(container);
    if (place?.scope !== undefined) recorder.writer.write({ type: 'scope-end', id: place.scope });
    else if (place) recorder.writer.write({ type: 'close', context: place.context });
  };
  for (const happening of script.happenings) {
    if (happening.kind === 'open') {
      const outer = places.get(happening.parent);
      const context = outer?.context ?? recorder.context({}, framework, () => happening.name);
      places.set(happening.container, { context, scope: outer && recorder.scope({}, context, 'container', outer.scope) });
      if (!outer) recorder.writer.write({ type: 'started', context });
    } else if (happening.kind === 'create') {
      const { instance, bean, container, cause, holds } = happening;
      const { context = 0, scope } = places.get(container) ?? {};
      const made = { bean: traced(bean), cause: cause === null ? undefined : traced(cause), given: holds.map(keyOf) };
      recorder.create({ ...made, instance: keyOf(instance), context, scope, ms: 0, realm: {} });
    } else if (happening.kind === 'destroy') {
      const id = recorder.instanceId(keyOf(happening.instance)) ?? 0;
      recorder.writer.write({ type: 'destroy', id, bean: traced(happening.bean) });
    } else close(happening.container);
  }
  return script.caveats.map((caveat) => ({ ...caveat, beans: caveat.beans.flatMap((id) => reportIds.get(id) ?? []) }));
}
