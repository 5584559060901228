import { randomBytes } from 'node:crypto';
import type { IncomingMessage, OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { BeanDefinitionError, ScopeNotActiveError } from './errors';
import type { SessionIdSource } from './requests';
import { resolutionPath } from './wired-bean';

export interface CookieOptions {
  /** 'beanscope.sid' by default. */
  name?: string;
  /** '/' by default. */
  path?: string;
  /** 'Lax' by default. */
  sameSite?: 'Strict' | 'Lax' | 'None';
  /** By default, whether the connection is TLS. Set it behind a proxy that ends TLS. */
  secure?: boolean;
}

type Cookie = Required<Omit<CookieOptions, 'secure'>> & Pick<CookieOptions, 'secure'>;
type Headers = OutgoingHttpHeaders | OutgoingHttpHeader[];

export function cookieOf({ name = 'beanscope.sid', path = '/', sameSite = 'Lax', secure }: CookieOptions = {}): Cookie {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || !/^\/[!-:<-~]*$/.test(path)) {
    throw new BeanDefinitionError(
      `A cookie cannot have the name '${name}' with the path '${path}'.`,
      'Use no spaces or separators, and start the path with /.',
    );
  }
  return { name, path, sameSite, secure };
}

/** A browser sends one name several times when it has the cookie for several paths. */
export function sessionIdsIn(request: IncomingMessage, { name }: Cookie): string[] {
  const pairs = request.headers.cookie?.split(';').map((pair) => pair.trim()) ?? [];
  return pairs.filter((pair) => pair.startsWith(`${name}=`)).map((pair) => pair.slice(name.length + 1));
}

/** Makes a random id and sends it. An id that the client chose is never adopted, which rules out session fixation. */
export function issueSessionIds(request: IncomingMessage, response: ServerResponse, cookie: Cookie): SessionIdSource {
  let line: string | undefined;
  return (wanted) => {
    if (response.headersSent) {
      const problem = `${wanted.label} needs a new HTTP session, and it is too late to send its cookie.`;
      throw new ScopeNotActiveError(problem, 'Use the bean before the response headers are written.', resolutionPath(wanted));
    }
    if (line === undefined) beforeHeaders(response, () => response.appendHeader('Set-Cookie', line ?? ''));
    const id = randomBytes(24).toString('base64url');
    const secure = cookie.secure ?? (cookie.sameSite === 'None' || 'encrypted' in request.socket);
    line = `${cookie.name}=${id}; Path=${cookie.path}; HttpOnly; SameSite=${cookie.sameSite}${secure ? '; Secure' : ''}`;
    return id;
  };
}

/** A cookie that was set any earlier would be replaced by a handler that sets cookies of its own. */
function beforeHeaders(response: ServerResponse, addHeaders: () => void): void {
  const writeHead = response.writeHead.bind(response);
  response.writeHead = (status: number, second?: string | Headers, third?: Headers) => {
    const headers = typeof second === 'string' ? third : (third ?? second);
    const pairs = pairsOf(headers ?? {});
    for (const [name] of pairs) response.removeHeader(name);
    for (const [name, value] of pairs) response.appendHeader(name, Array.isArray(value) ? [...value] : String(value));
    // appendHeader would push onto the handler's own array, which may be shared by all its responses.
    const cookies = response.getHeader('Set-Cookie');
    if (Array.isArray(cookies)) response.setHeader('Set-Cookie', [...cookies]);
    addHeaders();
    return typeof second === 'string' ? writeHead(status, second) : writeHead(status);
  };
}

/** writeHead takes an object, a list of pairs, or a flat list of names and values. */
function pairsOf(headers: Headers): [string, OutgoingHttpHeader][] {
  if (!Array.isArray(headers))
    return Object.entries(headers).filter((pair): pair is [string, OutgoingHttpHeader] => pair[1] !== undefined);
  if (Array.isArray(headers[0])) return headers as [string, string][];
  return headers.flatMap((name, index) =>
    index % 2 === 0 ? [[String(name), headers[index + 1] ?? ''] as [string, OutgoingHttpHeader]] : [],
  );
}
