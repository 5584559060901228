// Gets the patches into library files, however they are loaded.
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { isMainThread, parentPort } from 'node:worker_threads';
import { patched, patchOf } from './patches';
import { hookName, type Target } from './probe';
import { hideProbeFrames, wrapMethod } from './wrap';

type Loaded = { source?: unknown };
type LoadHook = (url: string, context: object, next: (url: string, context: object) => Loaded) => Loaded;
type Compile = (this: object, source: string, file: string, ...rest: unknown[]) => unknown;
type CompileFunction = (this: unknown, source: string, parameters?: string[], options?: { filename?: string }) => unknown;

/** Hands over a class that no patch could reach. */
type Deliver = (hook: string, value: unknown, realm: object) => unknown;

/** Jest and Vitest's VM pools compile files themselves, and pass none of Node's hooks. */
function patchSandboxes(): void {
  wrapMethod<CompileFunction>(
    vm,
    'compileFunction',
    (original) =>
      function (source, parameters, options) {
        return original.call(this, patched(source, options?.filename), parameters, options);
      },
  );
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
        construct: (target, [source, options]: [string, Record<string, unknown> | undefined], newTarget) =>
          Reflect.construct(target, [patched(source, options?.[option]), options], newTarget) as object,
      }),
    );
  }
}

function packageFolder(file: string, { package: name }: Target): string | null {
  const path = file.replaceAll('\\', '/');
  const at = path.lastIndexOf(`/node_modules/${name}/`);
  return at < 0 ? null : `${path.slice(0, at)}/node_modules/${name}`;
}

/**
 * Where `require` loads an ES module, its imports pass no hook before Node 22.15. So once such a file of a target's
 * package has run, the target's own file is required, which by then costs nothing.
 */
function patchRequire(targets: Target[], deliver: Deliver): void {
  const scopes = [...new Set(targets.map((target) => target.package.split('/')[0]))];
  wrapMethod<Compile>(
    Module.prototype,
    '_compile',
    (original) =>
      function (source, file, ...rest) {
        try {
          const result = original.call(this, patched(source, file), file, ...rest);
          if (rest[0] === 'module' && scopes.some((scope) => file.replaceAll('\\', '/').includes(`/node_modules/${scope}/`)))
            deliverLoaded(file, targets, deliver);
          return result;
        } catch (error) {
          hideProbeFrames(error);
          throw error;
        }
      },
  );
}

function deliverLoaded(file: string, targets: Target[], deliver: Deliver): void {
  for (const target of targets) {
    // A sibling such as @nestjs/testing loads the package without `require` ever seeing it.
    const folder = packageFolder(file, target) ?? (file.includes('testing') ? installedFolder(target.package, file) : null);
    const path = folder && join(folder, target.file);
    if (!path || patchOf(file)) continue;
    try {
      deliver(hookName(target), (createRequire(file)(path) as Record<string, unknown>)[target.className], globalThis);
    } catch {
      // Another version, or a file that is still loading. The report says so if nothing attaches.
    }
  }
}

function installedFolder(name: string, from: string): string | null {
  try {
    return dirname(createRequire(from).resolve(`${name}/package.json`));
  } catch {
    return null;
  }
}

/** Hooks for `import` cost a thread, so they are left out where the libraries in reach are CommonJS, and in package managers. */
function mayImportTarget(targets: Target[]): boolean {
  const script = process.argv[1] ?? '';
  if (/[\\/](?:npm|npx|yarn|pnpm|corepack|tsc)(?:-cli)?(?:\.c?js)?$/.test(script)) return false;
  const starts = [join(process.cwd(), 'index.js'), ...(script ? [join(script)] : [])];
  const folders = targets.flatMap((target) => starts.flatMap((from) => installedFolder(target.package, from) ?? []));
  return (
    folders.length === 0 ||
    folders.some((folder) => /"type":\s*"module"/.test(readFileSync(join(folder, 'package.json'), 'utf8')))
  );
}

export function installLoaders(targets: Target[], deliver: Deliver): void {
  patchSandboxes();
  const { registerHooks } = Module as { registerHooks?: (hooks: { load: LoadHook }) => void };
  if (registerHooks) {
    registerHooks({
      load(url, context, next) {
        const loaded = next(url, context);
        return patchOf(url) ? { ...loaded, source: patched(loaded.source, url) } : loaded;
      },
    });
  } else {
    patchRequire(targets, deliver);
    // The thread that runs such hooks loads this file too. It is the one without a parent port.
    if ((isMainThread || parentPort) && mayImportTarget(targets))
      Module.register(pathToFileURL(join(__dirname, 'probe-hooks.mjs')));
  }
  Module.syncBuiltinESMExports();
}
