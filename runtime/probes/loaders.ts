// Gets the patches into library files, however they are loaded, and stays out of the stack of the user's own code.
import fs from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { isMainThread, parentPort } from 'node:worker_threads';
import { patched, patchOf } from './patches';
import { wrapMethod } from './wrap';

type Loaded = { source?: unknown };
type LoadHook = (url: string, context: object, next: (url: string, context: object) => Loaded) => Loaded;
type Compile = (this: object, source: string, file: string, ...rest: unknown[]) => unknown;
type Options = Record<string, unknown> | undefined;
type Read<Result> = (this: unknown, path: unknown, options?: unknown) => Result;

/** Is shown each file that is loaded, with its source where the loader has that at hand. */
type Inspect = (file: unknown, source?: unknown) => void;
type Adapt = <Source>(source: Source, file: unknown, isWrapped?: boolean) => Source | string;

/** Jest and Vitest compile files themselves, and pass none of Node's hooks. */
function patchSandboxes(adapt: Adapt): void {
  for (const [name, position, isWrapped] of [
    ['compileFunction', 1, false],
    ['runInThisContext', 0, true],
    ['runInContext', 1, true],
  ] as const) {
    const wrap =
      (original: (source: string, ...rest: Options[]) => unknown): typeof original =>
      (source, ...rest) =>
        original(adapt(source, rest[position]?.filename, isWrapped), ...rest);
    if (name === 'compileFunction' || process.env.VITEST) wrapMethod(vm, name, wrap);
  }
  for (const [name, option] of [
    ['Script', 'filename'],
    ['SourceTextModule', 'identifier'],
  ] as const) {
    const original: unknown = Reflect.get(vm, name);
    if (typeof original !== 'function') continue;
    Reflect.set(
      vm,
      name,
      new Proxy(original, {
        construct: (target, [source, options]: [string, Options], newTarget) =>
          Reflect.construct(target, [adapt(source, options?.[option], name === 'Script'), options], newTarget) as object,
      }),
    );
  }
}

/** A module runs inside `_compile`, so only those that are patched get a wrapper. tsx calls it without passing any hook. */
function patchRequire(inspect: Inspect): void {
  let compile = Reflect.get(Module.prototype, '_compile') as Compile;
  Object.defineProperty(Module.prototype, '_compile', {
    configurable: true,
    enumerable: true,
    get(this: { filename?: string }): Compile {
      const original = compile;
      inspect(this.filename);
      if (!patchOf(this.filename)) return original;
      return function (source, file, ...rest) {
        return original.call(this, patched(source, file), file, ...rest);
      };
    },
    set(this: object, value: Compile) {
      if (this === Module.prototype) compile = value;
      else Object.defineProperty(this, '_compile', { value, configurable: true, enumerable: true, writable: true });
    },
  });
}

/**
 * Before Node 22.15 a hook for `import` costs a thread, and the imports of a required ES module pass no hook at all.
 * So the patches go in where Node reads a module: by its URL and without options (lib/internal/modules/esm/load.js).
 */
function patchModuleReads(adapt: Adapt, inspect: Inspect): void {
  const urlOf = (path: unknown, options: unknown): string | undefined =>
    path instanceof URL && options === undefined ? path.href : undefined;
  wrapMethod<Read<Promise<unknown>>>(
    fs.promises,
    'readFile',
    (original) =>
      function (...args) {
        const url = urlOf(...(args as [unknown, unknown]));
        const reading = original.apply(this, args);
        inspect(url);
        return patchOf(url) ? reading.then((source) => Buffer.from(patched(source, url) as string)) : reading;
      },
  );
  // These releases print a warning when an ES module is required.
  const warns = /^(?:22\.1[0-2]|23)\./.test(process.versions.node);
  if (warns || !(process.features as { require_module?: boolean }).require_module) return;

  // That file keeps the readFileSync that it finds when it is first needed, which a module with an import brings about.
  const { readFileSync } = fs;
  wrapMethod<Read<unknown>>(
    fs,
    'readFileSync',
    (original) => (path, options) => adapt(original(path, options), urlOf(path, options)),
  );
  try {
    const file = join(__dirname, 'first-import.mjs');
    (Reflect.get(Module.prototype, '_compile') as Compile).call(new Module(file), "import 'node:os';", file, 'module');
  } finally {
    fs.readFileSync = readFileSync;
  }
}

/** Only Node 20 is known to read modules that way, and Yarn's Plug'n'Play reads them itself. */
function needsHookThread(): boolean {
  const isCovered = process.versions.node.startsWith('20.') && !process.env.NODE_OPTIONS?.includes('.pnp.loader');
  // The thread that runs such hooks loads this file too. It is the one without a parent port.
  return !isCovered && (isMainThread || parentPort !== null);
}

export function installLoaders(inspect: Inspect): void {
  const adapt: Adapt = (source, file, isWrapped) => {
    inspect(file, source);
    return patched(source, file, isWrapped);
  };
  patchSandboxes(adapt);
  patchRequire(inspect);
  const { registerHooks } = Module as { registerHooks?: (hooks: { load: LoadHook }) => void };
  if (registerHooks) {
    registerHooks({
      load(url, context, next) {
        const loaded = next(url, context);
        const source = adapt(loaded.source, url);
        return source === loaded.source ? loaded : { ...loaded, source };
      },
    });
  } else {
    patchModuleReads(adapt, inspect);
    if (needsHookThread()) Module.register(pathToFileURL(join(__dirname, 'probe-hooks.mjs')));
  }
  Module.syncBuiltinESMExports();
}
