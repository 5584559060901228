import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import express from 'express';
import Fastify from 'fastify';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bean, createContext, expressScopes, fastifyScopes, withScopes } from '../../runtime/container/index';

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Each serves `answer(path, body)` as JSON, and sets a cookie of its own. */
const SERVERS = {
  'node:http': (context, answer) =>
    listen(
      withScopes(context, (request, response) => {
        let body = '';
        request
          .on('data', (chunk) => (body += chunk))
          .on('end', async () => {
            const json = JSON.stringify(await answer(request.url, JSON.parse(body)));
            response.writeHead(200, { 'Set-Cookie': 'theme=dark' }).end(json);
          });
      }),
    ),
  Express: (context, answer) =>
    listen(
      express().use(expressScopes(context), express.json(), async (request, response) => {
        const json = await answer(request.url, request.body);
        response.set('Set-Cookie', 'theme=dark').json(json);
      }),
    ),
  Fastify: (context, answer) => {
    const app = Fastify({ forceCloseConnections: true }).register(fastifyScopes(context));
    app.post('/*', async (request, reply) => {
      const json = await answer(request.url, request.body);
      return reply.header('Set-Cookie', 'theme=dark').send(json);
    });
    onTestFinished(() => app.close());
    return app.listen({ port: 0, host: '127.0.0.1' });
  },
};

async function shop() {
  const counts = { visits: 0, visitsDestroyed: 0, carts: 0, cartsDestroyed: 0 };
  class Visit {
    serial = ++counts.visits;
    setUser(user) {
      this.user = user;
    }
    getUser() {
      return this.user;
    }
    destroy() {
      counts.visitsDestroyed++;
    }
  }
  class Cart {
    serial = ++counts.carts;
    items = 0;
    destroy() {
      counts.cartsDestroyed++;
    }
  }
  const onError = vi.fn();
  const context = await createContext({
    beans: [bean(Visit, { scope: 'request', proxyMode: 'targetClass' }), bean(Cart, { scope: 'session' })],
    onError,
  });
  onTestFinished(() => context.close());
  return { context, counts, onError, Cart, visit: context.getBean(Visit) };
}

async function post(url, body = {}, cookie = '') {
  const response = await fetch(url, {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json', cookie },
  });
  const cookies = response.headers.getSetCookie();
  return {
    json: await response.json(),
    cookies,
    session: cookies.find((line) => line.startsWith('beanscope.sid='))?.split(';')[0],
  };
}

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

describe.each(Object.entries(SERVERS))('%s', (_name, serve) => {
  test('twenty requests that are all under way at once keep their own beans, and start no session', async () => {
    const { context, counts, visit } = await shop();
    const everyone = gate();
    const url = await serve(context, async (_path, { user }) => {
      visit.setUser(user);
      if (counts.visits === 20) everyone.open(counts.visitsDestroyed);
      return { destroyedMeanwhile: await everyone.opened, user: visit.getUser() };
    });
    const users = Array.from({ length: 20 }, (_, index) => `user ${index}`);
    const answers = await Promise.all(users.map((user) => post(url, { user, padding: 'x'.repeat(90_000) })));
    expect(answers).toEqual(
      users.map((user) => ({ json: { user, destroyedMeanwhile: 0 }, cookies: ['theme=dark'], session: undefined })),
    );
    await expect.poll(() => counts).toEqual({ visits: 20, visitsDestroyed: 20, carts: 0, cartsDestroyed: 0 });
  });

  test('a cookie carries a session until it is invalidated, and an unknown id is not adopted', async () => {
    const { context, counts, Cart } = await shop();
    const url = await serve(context, async (path) =>
      path === '/logout' ? (await context.invalidateSession(), {}) : { items: ++context.getBean(Cart).items },
    );
    const [ada, bob] = await Promise.all([post(url), post(url, {}, 'beanscope.sid=chosen')]);
    for (const { cookies } of [ada, bob])
      expect(cookies).toEqual([
        'theme=dark',
        expect.stringMatching(/^beanscope\.sid=[\w-]{32}; Path=\/; HttpOnly; SameSite=Lax$/),
      ]);
    const again = await Promise.all([1, 2, 3].map(() => post(url, {}, `theme=dark; ${ada.session}`)));
    expect(again.map(({ json, session }) => [json.items, session]).sort()).toEqual([
      [2, undefined],
      [3, undefined],
      [4, undefined],
    ]);
    await post(`${url}/logout`, {}, ada.session);
    expect(counts).toMatchObject({ carts: 2, cartsDestroyed: 1 });
    const afterLogout = await post(url, {}, ada.session);
    expect([afterLogout.json.items, (await post(url, {}, bob.session)).json.items]).toEqual([1, 2]);
    expect(new Set([ada.session, bob.session, afterLogout.session]).size).toBe(3);
  });

  test('a client that leaves ends its request', async () => {
    const { context, counts, visit } = await shop();
    const arrived = gate();
    const url = await serve(context, () => (visit.setUser('ada'), arrived.open(), gate().opened));
    const client = httpRequest(url, { method: 'POST', headers: { 'content-type': 'application/json' } })
      .on('error', () => {})
      .end('{}');
    await arrived.opened;
    client.destroy();
    await expect.poll(() => counts.visitsDestroyed).toBe(1);
  });
});

describe('withScopes', () => {
  test('a handler that throws is answered with 500 and reported', async () => {
    const { context, counts, onError, visit } = await shop();
    const url = await listen(
      withScopes(context, async () => {
        visit.setUser('ada');
        throw new Error('no');
      }),
    );
    expect((await fetch(url)).status).toBe(500);
    expect(onError.mock.calls).toMatchObject([[{ message: 'no' }]]);
    await expect.poll(() => counts.visitsDestroyed).toBe(1);
  });

  test('a handler keeps its beans after it has answered, but can start no session then', async () => {
    const { context, counts, onError, visit, Cart } = await shop();
    const late = gate();
    const url = await listen(
      withScopes(context, async (_request, response) => {
        visit.setUser('ada');
        await once(response.end(), 'close');
        await new Promise(setImmediate);
        late.open(visit.getUser());
        context.getBean(Cart);
      }),
    );
    await fetch(url);
    expect(await late.opened).toBe('ada');
    await expect.poll(() => counts).toMatchObject({ visitsDestroyed: 1, carts: 0 });
    expect(onError.mock.calls[0][0].message).toContain('too late to send its cookie');
  });

  test("the cookie can be configured, and is not added to a handler's own list", async () => {
    const { context, Cart } = await shop();
    const own = ['a=1', 'b=2'];
    const handler = (_request, response) => (context.getBean(Cart), response.setHeader('Set-Cookie', own).end());
    const url = await listen(withScopes(context, handler, { cookie: { name: 'sid', secure: true, sameSite: 'Strict' } }));
    expect((await fetch(url)).headers.getSetCookie()).toEqual([
      'a=1',
      'b=2',
      expect.stringMatching(/^sid=.*SameSite=Strict; Secure$/),
    ]);
    expect(own).toEqual(['a=1', 'b=2']);
    expect(() => withScopes(context, handler, { cookie: { name: 'a b' } })).toThrow('A cookie cannot have the name');
  });
});
