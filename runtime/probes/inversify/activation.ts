import { createMarks } from '../marks';
import type { Recorder } from '../recorder';
import { hideProbeFrames } from '../wrap';
import { FRAMEWORK, plannedIn, plannedIn6, type Activation, type Binding, type Request, type ServiceNode } from './internals';
import { Resolution } from './resolution';
import { placeOfOwner, watched, type Owner, type Watched } from './watched-bindings';

/** The other types are constants and aliases. */
const BUILDS = new Set(['Instance', 'DynamicValue', 'ResolvedValue', 'Factory', 'Provider']);

// Taken now, because tests replace timers.
const soon = queueMicrotask;

/** In 7 and 8, the resolution whose context was read last. */
let reading: Resolution | undefined;
/** In 6, by the context that each `get` makes. */
const resolutions = createMarks<Resolution>();

/**
 * In 7 and 8 one context serves every `get` of a container. But it is read from that `get`'s own parameters right before a
 * handler is called, also after an await, and this tells which `get` the handler is called for.
 */
export function watchParameters(parameters: { context: object; planResult: { tree: { root: ServiceNode } } }): object {
  const { context, planResult } = parameters;
  const resolution = new Resolution(() => plannedIn(planResult.tree.root));
  return {
    ...parameters,
    get context() {
      // A plan leads to cached instances, which must not be kept alive.
      if (!reading) soon(forgetReading);
      reading = resolution;
      return context;
    },
  };
}

function forgetReading(): void {
  reading = undefined;
}

function resolutionOf(context: { plan?: { rootRequest: Request } }): Resolution {
  const { plan } = context;
  if (!plan) return reading ?? new Resolution(() => []);
  return resolutions.ensure(context, () => new Resolution(() => plannedIn6(plan.rootRequest)));
}

function handlerFor(binding: Watched, own: Binding['onActivation'], recorder: Recorder, realm: object): Activation {
  const handler: Activation = function (context, instance) {
    recorder.safely(FRAMEWORK, () => {
      resolutionOf(context).record(binding, instance, recorder, realm);
    });
    try {
      return own ? own.call(this, context, instance) : instance;
    } catch (error) {
      hideProbeFrames(error);
      throw error;
    }
  };
  watched.set(handler, binding);
  return handler;
}

function factsOf({ serviceIdentifier, type, scope, implementationType }: Binding): Watched['facts'] {
  return { serviceIdentifier, type, scope, implementationType };
}

/** The fluent syntax sets a binding's type, scope and handler after the container has it, so they are read when the handler is. */
export function watchBinding(binding: Binding, owner: Owner, recorder: Recorder, realm: object): Watched {
  if (!owner.parent()) placeOfOwner(owner, recorder);
  const state: Watched = { owner, facts: factsOf(binding) };
  let own = binding.onActivation;
  let handler: Activation | undefined;
  Object.defineProperty(binding, 'onActivation', {
    get() {
      if (!BUILDS.has(binding.type)) return own;
      state.facts = factsOf(binding);
      return (handler ??= handlerFor(state, own, recorder, realm));
    },
    set(next: Activation) {
      own = next;
      handler = undefined;
    },
  });
  return state;
}
