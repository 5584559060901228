import { posix } from 'node:path';
import type { Site } from '../../typescript/evaluate/values';

const ASSIGNED = /([\w\u00aa-\uffff$]+)\s*(?::[^=;{}()\n]+)?(?:\?\?|\|\|)?=\s*(?:await\s+)?$/;

/** The variable or field that an expression is put into, or else the name of its file. */
export function variableAt({ env, expr }: Site): string {
  const { file } = env.module;
  const name = file.askAt(expr, (text, { pos }) => ASSIGNED.exec(text.slice(Math.max(0, pos - 120), pos))?.[1]);
  return name !== undefined && name !== 'exports' ? name : posix.basename(file.path.replace(/(?:\/index)?\.\w+$/, ''));
}
