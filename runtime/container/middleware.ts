import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type ApplicationContext, wiringOf } from './context';
import { Request } from './requests';
import { cookieOf, type CookieOptions, issueSessionIds, sessionIdsIn } from './session-cookie';

export interface ScopesOptions {
  cookie?: CookieOptions;
}

/** As much of Fastify as the plugin uses, so that these types need no Fastify. */
export interface FastifyHooks {
  addHook(
    name: 'onRequest',
    hook: (request: { raw: IncomingMessage }, reply: { raw: ServerResponse }, done: () => void) => void,
  ): unknown;
}

export type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => unknown) => void;

/** Wraps a node:http handler. The request ends when the response has closed and the handler's promise has settled. */
export function withScopes<In extends IncomingMessage = IncomingMessage, Out extends ServerResponse = ServerResponse>(
  context: ApplicationContext,
  handler: (request: In, response: Out) => unknown,
  options?: ScopesOptions,
): (request: In, response: Out) => void {
  const serve = serving(context, options);
  return (request, response) => {
    serve(request, response, () => handler(request, response));
  };
}

/** For `app.use()`. The request ends when the response has closed. */
export function expressScopes(context: ApplicationContext, options?: ScopesOptions): Middleware {
  return serving(context, options);
}

/** For `app.register()`. The request ends when the response has closed. */
export function fastifyScopes(context: ApplicationContext, options?: ScopesOptions): (app: FastifyHooks) => Promise<void> {
  const serve = serving(context, options);
  const plugin = (app: FastifyHooks): Promise<void> => {
    app.addHook('onRequest', (request, reply, done) => {
      serve(request.raw, reply.raw, done);
    });
    return Promise.resolve();
  };
  // What fastify-plugin sets, so that the hook also covers the routes outside this plugin.
  return Object.assign(plugin, { [Symbol.for('skip-override')]: true, [Symbol.for('fastify.display-name')]: 'beanscope' });
}

function serving(context: ApplicationContext, options: ScopesOptions = {}): Middleware {
  const wiring = wiringOf(context);
  const cookie = cookieOf(options.cookie);
  return (incoming, response, handle) => {
    const session = sessionIdsIn(incoming, cookie)
      .map((id) => wiring.sessions.find(id))
      .find((found) => found !== undefined);
    const request = new Request(wiring, session, issueSessionIds(incoming, response, cookie));
    emitWithin(request, incoming);
    emitWithin(request, response);
    // The client may have left while an earlier middleware was waiting.
    const closed = response.closed ? undefined : new Promise((resolve) => response.once('close', resolve));
    request
      .serve(async () => {
        try {
          await handle();
        } catch (error) {
          answerFailure(response);
          wiring.report(error);
        }
        await closed;
      })
      .catch(wiring.report);
  };
}

/** Events such as a body's 'end' come from the connection, which is older than the request, so their listeners would lose it. */
function emitWithin(request: Request, emitter: EventEmitter): void {
  const emit = emitter.emit.bind(emitter);
  emitter.emit = (event: string | symbol, ...args: unknown[]) => request.within(() => emit(event, ...args));
}

function answerFailure(response: ServerResponse): void {
  if (response.writableEnded) return;
  if (response.headersSent) {
    response.destroy();
    return;
  }
  for (const name of response.getHeaderNames()) response.removeHeader(name);
  response.writeHead(500, { 'Content-Type': 'text/plain' }).end('Internal Server Error');
}
