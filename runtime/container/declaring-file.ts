import { fileURLToPath } from 'node:url';
import { observerOfRun } from './observer';

/**
 * The file that called `callee`. Only a traced run pays for the stack.
 * The stack is read as text because that is where test runners apply their source maps.
 */
export function fileThatCalled(callee: (...args: never[]) => unknown): string | null {
  if (!observerOfRun()) return null;
  const trace: { stack?: unknown } = {};
  Error.captureStackTrace(trace, callee);
  const frame =
    String(trace.stack)
      .split('\n')
      .find((line) => /^\s+at .*:\d+:\d+\)?$/.test(line)) ?? '';
  const file = (/^\s+at .*? \((.+):\d+:\d+\)$/.exec(frame) ?? /^\s+at (?:async )?(.+):\d+:\d+$/.exec(frame))?.[1];
  if (file === undefined) return null;
  return file.startsWith('file:') ? fileURLToPath(file) : file;
}
