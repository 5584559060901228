// Loaded into each of the user's Node processes with --require. Outside `beanscope run` it does nothing.
import { TraceWriter } from '../trace/writer';
import { passProbesOn } from './child-processes';
import { ROOT_VARIABLE, TRACE_VARIABLE } from './environment';
import { noteInlinedLibraries } from './inlined-libraries';
import { installLoaders } from './loaders';
import { INSTRUMENTS } from './patches';
import { HOOK } from './probe';
import { Recorder } from './recorder';
import { watchNodeTests } from './runners/node-test';

function attachProbes(recorder: Recorder): void {
  const hooks = new Map(INSTRUMENTS.flatMap((instrument) => Object.entries(instrument.hooks)));
  const deliver = (hook: string, value: never, realm: object): unknown => hooks.get(hook)?.(value, recorder, realm);
  Object.defineProperty(process, Symbol.for(HOOK), { value: deliver, configurable: true, writable: true });
  watchNodeTests();
  passProbesOn();
  installLoaders((file, source) => {
    noteInlinedLibraries(file, source, recorder);
  });
}

/** These load none of the user's code, so they are spared the probes' start. */
const isTool = /[\\/](?:bin|\.bin)[\\/](?:npm|npx|tsc)(?:-cli\.js)?$/.test(process.argv[1] ?? '');
const folder = process.env[TRACE_VARIABLE];
if (folder && !isTool && !(Symbol.for(HOOK) in process)) {
  const recorder = new Recorder(new TraceWriter(folder), process.env[ROOT_VARIABLE] ?? process.cwd());
  recorder.safely('loader', () => {
    attachProbes(recorder);
  });
}
