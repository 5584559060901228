import { AsyncLocalStorage } from 'node:async_hooks';
import { ScopeNotActiveError } from './errors';
import { isThenable } from './keys';
import { ScopeInstances } from './scope-instances';
import type { Session } from './sessions';
import { resolutionPath, type WiredBean } from './wired-bean';
import { contextClosed, type Wiring } from './wiring';

/** One for all contexts, like Spring's RequestContextHolder, so that a request also reaches the beans of a parent. */
const storage = new AsyncLocalStorage<Request | undefined>();

/** Gives the id for an HTTP session that the request turns out to need. */
export type SessionIdSource = (wanted: WiredBean) => string;

export class Request extends ScopeInstances {
  constructor(
    readonly wiring: Wiring,
    public session: Session | undefined,
    private readonly newSessionId: SessionIdSource | undefined,
  ) {
    super();
    if (session) session.requests++;
    wiring.observer?.scopeOpened(wiring.context, this, 'request', session ?? null);
  }

  sessionFor(bean: WiredBean): Session {
    if (this.session && !this.session.ending) return this.session;
    if (!this.newSessionId) {
      const fix = 'Name one: context.runInRequest(fn, { session: id }). The middleware does so with a cookie.';
      throw new ScopeNotActiveError(
        `${bean.label} was asked for in a request that has no HTTP session.`,
        fix,
        resolutionPath(bean),
      );
    }
    if (this.wiring.stage === 'closing' || this.wiring.stage === 'closed') throw contextClosed(this.wiring, bean);
    this.session = this.wiring.sessions.open(this.newSessionId(bean));
    this.session.requests++;
    return this.session;
  }

  /** Runs `work` in this request, and then ends it. */
  serve<T>(work: () => T): Promise<Awaited<T>> {
    return storage.run(this, runToEnd, this, work) as Promise<Awaited<T>>;
  }

  within<T>(work: () => T): T {
    return storage.run(this, work);
  }

  end(): Promise<void> | undefined {
    const running = this.destroyAll(this.wiring.report);
    if (running) return running.then(this.leave.bind(this));
    this.leave();
    return undefined;
  }

  private leave(): void {
    this.wiring.observer?.scopeEnded(this);
    if (this.session) this.wiring.sessions.release(this.session);
    this.session = undefined;
  }
}

/** Not an async function: each promise costs a call of AsyncLocalStorage's hook, and synchronous work needs only one. */
function runToEnd(request: Request, work: () => unknown): Promise<unknown> {
  let result: unknown;
  try {
    result = work();
  } catch (error) {
    return Promise.resolve(request.end()).then(() => rethrow(error));
  }
  if (!isThenable(result)) return request.end()?.then(() => result) ?? Promise.resolve(result);
  return Promise.resolve(result).then(
    (value) => request.end()?.then(() => value) ?? value,
    (error: unknown) => Promise.resolve(request.end()).then(() => rethrow(error)),
  );
}

function rethrow(error: unknown): never {
  throw error;
}

export function currentRequest(): Request | undefined {
  const request = storage.getStore();
  return request?.ended ? undefined : request;
}

/** The request that an observer is told a prototype was built in. */
export function requestUnderWay(bean: WiredBean): Request | null {
  return (bean.wiring.observer && currentRequest()) ?? null;
}

export function activeRequest(bean: WiredBean): Request {
  const request = storage.getStore();
  return request && !request.ended ? request : noActiveRequest(bean, request);
}

function noActiveRequest(bean: WiredBean, request: Request | undefined): never {
  const fix = request
    ? 'Await this work before the request ends, or hand it the values that it needs.'
    : "Ask inside the middleware or context.runInRequest(). A longer-lived holder needs injectProvider(), or proxyMode: 'targetClass' on this bean.";
  throw new ScopeNotActiveError(
    `${bean.label} was asked for ${request ? 'after its request ended' : 'outside any request'}.`,
    fix,
    resolutionPath(bean),
  );
}

/** Keeps a timer that outlives a request from inheriting it. */
export function outsideRequests<T>(work: () => T): T {
  return storage.run(undefined, work);
}
