import { posix } from 'node:path';
import type { Site } from '../../typescript/evaluate/values';

const ASSIGNED = /([\w$]+)\s*(?::[^=;{}()\n]+)?(?:\?\?|\|\|)?=\s*(?:await\s+)?$/;

/** The variable or field that an expression is put into, or else the name of its file. */
export function variableAt({ env, expr }: Site): string {
  const { text, path } = env.module.file;
  const name = ASSIGNED.exec(text.slice(Math.max(0, expr.pos - 120), expr.pos))?.[1];
  return name !== undefined && name !== 'exports' ? name : posix.basename(path.replace(/(?:\/index)?\.\w+$/, ''));
}
