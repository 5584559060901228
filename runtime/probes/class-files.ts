// Learns which file defines a class from the stack at the moment a decorator records metadata on it.
// Asking the inspector works for any class, but its first answer takes a few hundred milliseconds in each process.
import { fileURLToPath } from 'node:url';
import { hookCall, type Patch } from './probe';

export const CLASS_FILE_HOOK = 'reflect-metadata#defineMetadata';

export const CLASS_FILE_PATCH: Patch = {
  file: /\/reflect-metadata\/Reflect(?:Lite)?\.js$/,
  find: /exporter\("defineMetadata", defineMetadata\)/,
  replacement: `exporter("defineMetadata", ${hookCall(CLASS_FILE_HOOK, 'defineMetadata')} || defineMetadata)`,
};

/** The helpers that compilers emit to apply decorators. Their caller is the class's file. */
const APPLIES_DECORATORS = /^_*(?:ts_|es)?decorate|^DecorateConstructor$/i;
const FRAMES = 12;

const files = new WeakMap<object, string | null>();

function callSites(): NodeJS.CallSite[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Object.assign(Error, { stackTraceLimit: FRAMES, prepareStackTrace: (_error: Error, sites: NodeJS.CallSite[]) => sites });
    const { stack } = new Error() as { stack: unknown };
    return Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : [];
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function decoratingFile(): string | null {
  const sites = callSites();
  const applies = (site: NodeJS.CallSite): boolean => APPLIES_DECORATORS.test(site.getFunctionName() ?? '');
  const first = sites.findIndex(applies);
  const name = first < 0 ? undefined : sites.slice(first).find((site) => !applies(site))?.getFileName();
  return name?.startsWith('file:') ? fileURLToPath(name) : (name ?? null);
}

export function watchDefineMetadata(defineMetadata: (...args: unknown[]) => void): (...args: unknown[]) => void {
  return (key, value, target, member) => {
    if (typeof target === 'function' && member === undefined && Object.hasOwn(target, 'prototype') && !files.get(target)) files.set(target, decoratingFile());
    defineMetadata(key, value, target, member);
  };
}

export function fileOfClass(value: object): string | null {
  return files.get(value) ?? null;
}
