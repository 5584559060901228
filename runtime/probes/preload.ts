// Loaded into each of the user's Node processes with --require. Outside `beanscope run` it does nothing.
import { entryOf, memoized } from '../../analyzer/model/collections';
import { TraceWriter } from '../trace/writer';
import { CLASS_FILE_HOOK, watchDecorations } from './class-files';
import { ROOT_VARIABLE, TRACE_VARIABLE } from './environment';
import { PROBES } from './index';
import { installLoaders } from './loaders';
import { HOOK, hookName } from './probe';
import { Recorder } from './recorder';

function attachProbes(recorder: Recorder): void {
  const targets = new Map(
    PROBES.flatMap(({ framework, targets: own }) => own.map((target) => [hookName(target), { framework, target }] as const)),
  );
  const attached = new WeakSet<object>();
  const offered = memoized<object, Map<string, unknown>>(() => new Map());
  const deliver = (hook: string, value: unknown, realm: object): unknown => {
    const offer = PROBES.find((probe) => probe.offer?.name === hook)?.offer;
    if (offer) return entryOf(offered(realm), hook, () => offer.make(recorder, realm));
    if (typeof value !== 'function') return undefined;
    if (hook === CLASS_FILE_HOOK) return watchDecorations(value as (...args: unknown[]) => unknown);
    const found = targets.get(hook);
    if (found && !attached.has(value)) {
      attached.add(value);
      recorder.safely(found.framework, () => {
        found.target.attach(value.prototype as object, recorder, realm);
      });
    }
    return undefined;
  };
  Object.defineProperty(process, Symbol.for(HOOK), { value: deliver, configurable: true, writable: true });
  installLoaders(
    [...targets.values()].map(({ target }) => target),
    deliver,
  );
}

const folder = process.env[TRACE_VARIABLE];
if (folder && !(Symbol.for(HOOK) in process)) {
  const recorder = new Recorder(new TraceWriter(folder), process.env[ROOT_VARIABLE] ?? process.cwd());
  recorder.safely('loader', () => {
    attachProbes(recorder);
  });
}
