// What Node gives a file: its exports, and the means to name the files beside it.
import { posix } from 'node:path';
import { WHOLE_EXPORT } from '../facts';
import type { SourceModule } from '../source-module';
import { literal, namespace, native, stringOf, unknown, type NativeValue, type Value } from './values';

/** Stands for the analysed folder in the paths that a program works out, so that none depends on the machine. */
export const PROJECT_ROOT = '/<project>';

const onPaths = (combine: (...parts: string[]) => string): NativeValue =>
  native((args) => {
    const parts = args.map(({ value }) => stringOf(value));
    return parts.every((part) => part !== null) ? literal(combine(...parts)) : unknown();
  });

/** A program is taken to be started in the folder of its package. */
export function workingFolderOf({ linker, file }: SourceModule): string {
  const [nearest] = linker.resolver.manifests.packagesAbove(file.path);
  return posix.join(PROJECT_ROOT, nearest && !nearest.folder.startsWith('..') ? nearest.folder : '.');
}

export function nodeExport(packageName: string, name: string): Value | undefined {
  const library = packageName.replace(/^node:/, '');
  if (library !== 'path' && library !== 'url') return undefined;
  const members: Record<string, Value> = {
    join: onPaths((...parts) => posix.join(...parts)),
    dirname: onPaths((path = '') => posix.dirname(path)),
    basename: onPaths((path = '', suffix = '') => posix.basename(path, suffix)),
    fileURLToPath: onPaths((url = '') => url.replace(/^file:\/\//, '')),
    resolve: native((args, self, site) =>
      onPaths((...parts) => posix.resolve(workingFolderOf(site.env.module), ...parts)).call(args, self, site),
    ),
  };
  return name === 'default' ? namespace(members) : Object.hasOwn(members, name) ? members[name] : undefined;
}

export function nodeGlobal(name: string, module: SourceModule): Value | undefined {
  if (name === 'exports') return module.required();
  if (name === 'module')
    return { kind: 'namespace', member: (key) => (key === 'exports' ? module.required() : unknown()), names: () => null };
  if (!module.machine.host) return undefined;
  const file = (): string => posix.join(PROJECT_ROOT, module.file.path);
  switch (name) {
    case '__filename':
      return literal(file());
    case '__dirname':
      return literal(posix.dirname(file()));
    case 'import.meta':
      return namespace({ dirname: literal(posix.dirname(file())), filename: literal(file()), url: literal(`file://${file()}`) });
    case 'process':
      return namespace({ cwd: native(() => literal(workingFolderOf(module))) });
    // What these are given is printed, and goes nowhere else.
    case 'console':
      return { kind: 'namespace', member: () => native(() => unknown()), names: () => null };
    case 'URL':
      return onPaths((path = '', base = '') => `file://${posix.join(posix.dirname(base.replace(/^file:\/\//, '')), path)}`);
    case 'require':
      return native(([path]) => {
        const specifier = stringOf(path?.value);
        if (specifier === null) return unknown('the name of the file is only known at run time');
        const relative = specifier.startsWith('/') ? `./${posix.relative(posix.dirname(file()), specifier)}` : specifier;
        return module.imported(relative, WHOLE_EXPORT);
      });
    default:
      return undefined;
  }
}
