// Ends a request's scope when its response has been sent. Nest itself never ends one: it leaves the instances to the garbage collector.
import { subscribe } from 'node:diagnostics_channel';
import { entryOf } from '../../../analyzer/model/collections';
import type { Recorder } from '../recorder';
import { wrapMethod } from '../wrap';
import { FRAMEWORK, type ContextId } from './internals';

type RegisterRequest = (this: object, request: unknown, contextId: ContextId) => void;

/** By Node's own request. Under Fastify a middleware and a handler each make a context for it. */
const contextIds = new WeakMap<object, Set<ContextId>>();
let isListening = false;

/** Express passes Node's request itself, Fastify wraps it as `raw`, and a GraphQL context has it as `req`. */
function nodeRequestOf(request: unknown): object | undefined {
  if (typeof request !== 'object' || request === null) return undefined;
  const own = (key: string): unknown => Object.getOwnPropertyDescriptor(request, key)?.value;
  return Object.hasOwn(request, 'httpVersion') ? request : nodeRequestOf(own('raw') ?? own('req'));
}

/** Node's channel tells of every response without a listener on any of the user's objects. */
function listen(recorder: Recorder): void {
  isListening = true;
  subscribe('http.server.response.finish', (message) => {
    for (const contextId of contextIds.get((message as { request: object }).request) ?? []) {
      const id = recorder.known(contextId);
      if (id !== undefined) recorder.writer.write({ type: 'scope-end', id });
    }
  });
}

export function attachContainer(prototype: object, recorder: Recorder): void {
  wrapMethod<RegisterRequest>(
    prototype,
    'registerRequestProvider',
    (original) =>
      function (request, contextId) {
        recorder.safely(FRAMEWORK, () => {
          const key = nodeRequestOf(request);
          if (!key) return;
          if (!isListening) listen(recorder);
          entryOf(contextIds, key, () => new Set()).add(contextId);
        });
        original.call(this, request, contextId);
      },
  );
}
