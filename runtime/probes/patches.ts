import { classFiles } from './class-files';
import { PROBES } from './index';
import { HOOK, type Instrument, type Patch } from './probe';
import { mochaTests } from './runners/mocha';
import { vitestTests } from './runners/vitest';

export const INSTRUMENTS: Instrument[] = [
  classFiles,
  mochaTests,
  vitestTests,
  ...PROBES.flatMap(({ instruments }) => instruments),
];

const PATCHES = INSTRUMENTS.flatMap(({ patches }) => patches);
/** Nearly every file is ruled out by this one test. */
const ANY_PATCHED = new RegExp(PATCHES.map(({ file }) => file.source).join('|'));

/** `file` is a path or a URL. */
export function patchOf(file: unknown): Patch | undefined {
  if (typeof file !== 'string' || !file.includes('node_modules')) return undefined;
  const path = file.replaceAll('\\', '/').replace(/\?.*/, '').replaceAll('%40', '@');
  return ANY_PATCHED.test(path) ? PATCHES.find((patch) => patch.file.test(path)) : undefined;
}

export function textOf(source: unknown): string {
  return typeof source === 'string' ? source : new TextDecoder().decode(source as Uint8Array);
}

/** `isWrapped` says that a test runner has put the file into a function, which its last line closes. */
export function patched<Source>(source: Source, file: unknown, isWrapped = false): Source | string {
  const patch = patchOf(file);
  if (!patch || source === null || source === undefined) return source;
  const text = textOf(source);
  if (text.includes(HOOK)) return text;
  const end = isWrapped ? text.search(/\n[});]+$/) : -1;
  return end < 0 ? patch.apply(text) : patch.apply(text.slice(0, end)) + text.slice(end);
}
