// Learns which file defines a class from the stack at the moment that it is decorated.
// Asking the inspector works for any class, but its first answer takes a few hundred milliseconds in each process.
import { fileURLToPath } from 'node:url';
import { hookCall, type Instrument } from './probe';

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
  const sites = callSites().filter((site) => site.getFileName() !== __filename);
  const applies = (site: NodeJS.CallSite): boolean => APPLIES_DECORATORS.test(site.getFunctionName() ?? '');
  const first = sites.findIndex(applies);
  const name =
    first < 0
      ? undefined
      : sites
          .slice(first)
          .find((site) => !applies(site))
          ?.getFileName();
  return name?.startsWith('file:') ? fileURLToPath(name) : (name ?? null);
}

/** Wraps `Reflect.decorate`, which TypeScript's and SWC's output calls, or `Reflect.defineMetadata`, which is all that esbuild's reaches. */
function watchDecorations(original: (...args: unknown[]) => unknown): (...args: unknown[]) => unknown {
  const position = original.name === 'decorate' ? 1 : 2;
  return (...args) => {
    const [target, member] = args.slice(position);
    if (typeof target === 'function' && member === undefined && Object.hasOwn(target, 'prototype') && !files.get(target))
      files.set(target, decoratingFile());
    return original(...args);
  };
}

export function fileOfClass(value: object): string | null {
  return files.get(value) ?? null;
}

const HOOK_NAME = 'reflect-metadata';

export const classFiles: Instrument = {
  hooks: { [HOOK_NAME]: watchDecorations },
  patches: [
    {
      file: /\/reflect-metadata\/Reflect(?:Lite)?\.js$/,
      apply: (source) =>
        source.replace(/exporter\("(decorate|defineMetadata)", \1\)/g, `exporter("$1", ${hookCall(HOOK_NAME, '$1')} || $1)`),
    },
  ],
};
