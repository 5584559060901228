import { execFileSync } from 'node:child_process';
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';

export interface NamedPipe {
  reader: Socket;
  /** For the child. The caller closes it once that has started. */
  writer: number;
}

/** Node's own pipes are sockets, and on Linux a script cannot open a socket as /dev/stderr. Undefined where they have to do. */
export function namedPipe(path: string): NamedPipe | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    execFileSync('mkfifo', [path], { stdio: 'ignore' });
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writer = openSync(path, constants.O_WRONLY);
    return { reader: new Socket({ fd, writable: false }), writer };
  } catch {
    return undefined;
  }
}
