import { posix } from 'node:path';
import { entryOf, memoized } from '../model/collections';
import type { Gap } from '../model/finding';
import { startOfFile } from '../model/location';
import { causeOf } from '../model/words';
import { isScript, isTestPath } from '../project/file-kinds';
import type { Project } from '../project/project';
import type { Host } from './evaluate/host';
import { Machine } from './evaluate/machine';
import { nodeExport } from './evaluate/node';
import { unknown, type Value } from './evaluate/values';
import { WHOLE_EXPORT } from './facts';
import { resolverOf } from './resolve/kept-resolver';
import type { Resolver } from './resolve/resolver';
import { scriptAt, type Script } from './script';
import { SourceModule } from './source-module';
import { StarExports } from './star-exports';

/** Gives the value of a library's export where a framework models it. */
export type LibraryModel = (packageName: string, name: string) => Value | undefined;

const COMPILED = /\/\/# sourceMappingURL=|Object\.defineProperty\(exports, "__esModule"/;

const ownPaths = memoized((paths: string[]): string[] => paths.filter((path) => isScript(path) && !isTestPath(path)));
const isCompiled = (text: string): boolean => COMPILED.test(text);

/** The application's own scripts, without tests and compiled output. */
export function ownScripts(project: Project): Script[] {
  return ownPaths(project.files())
    .map((path) => scriptAt(project, path))
    .filter((file): file is Script => file !== null && !(file.path.endsWith('js') && file.ask(isCompiled)));
}

/** Joins the facts of a project's files by their imports and exports. A file is parsed when something first needs it. */
export class Linker {
  readonly machine: Machine;
  readonly resolver: Resolver;
  readonly stars = new StarExports(this);
  private readonly modules = new Map<string, SourceModule | null>();
  private readonly libraries = new Map<string, Value>();
  private readonly failures: Gap[] = [];

  constructor(
    readonly project: Project,
    private readonly model: LibraryModel,
    host: Host | null = null,
  ) {
    this.machine = new Machine(host);
    this.resolver = resolverOf(project);
  }

  /** The application's own files whose text passes a test. Tests and compiled output are left out. */
  modulesWhere(test: (text: string) => boolean): SourceModule[] {
    return ownScripts(this.project).flatMap((file) => (file.ask(test) ? this.module(file.path) : null) ?? []);
  }

  loaded(path: string): SourceModule | undefined {
    return this.modules.get(path) ?? undefined;
  }

  module(path: string): SourceModule | null {
    return entryOf(this.modules, path, () => {
      const file = scriptAt(this.project, path);
      try {
        return file && new SourceModule(this, file, file.factsIn(this.project));
      } catch (error) {
        const cause = error instanceof RangeError ? 'it is nested too deeply' : causeOf(error);
        this.failures.push({ message: `${posix.basename(path)} does not parse: ${cause}.`, location: startOfFile(path) });
        return null;
      }
    });
  }

  importOf(specifier: string, name: string, from: string): Value {
    const target = this.resolver.resolve(specifier, from);
    if (target.kind === 'library') return this.libraryExport(target.name, name === WHOLE_EXPORT ? '*' : name);
    const module = target.kind === 'file' ? this.module(target.path) : null;
    if (!module) return unknown(`'${specifier}' ${target.kind === 'file' ? 'could not be read' : 'was not found'}`);
    this.machine.host?.starts(module);
    if (name === WHOLE_EXPORT) return module.required();
    return name === '*' ? module.namespace : module.namespace.member(name);
  }

  libraryExport(packageName: string, name: string): Value {
    return entryOf(this.libraries, `${packageName}\0${name}`, (): Value => {
      if (name === '*')
        return { kind: 'namespace', member: (member) => this.libraryExport(packageName, member), names: () => null };
      return (
        this.model(packageName, name) ??
        this.nodeExport(packageName, name) ?? { kind: 'library', package: packageName, name, of: null, args: null, site: null }
      );
    });
  }

  private nodeExport(packageName: string, name: string): Value | undefined {
    return this.machine.host ? nodeExport(packageName, name) : undefined;
  }

  filesWithErrors(): string[] {
    return [...this.modules].filter(([, module]) => module?.facts.syntaxError).map(([path]) => path);
  }

  /** One for each file that was needed and is not whole. */
  gaps(): Gap[] {
    const syntaxErrors = [...this.modules.values()].flatMap((module) => {
      const error = module?.facts.syntaxError;
      if (!error) return [];
      const message = `${posix.basename(module.file.path)} does not parse: ${error.message} Nothing is reported about its beans until it does.`;
      return [{ message, location: module.file.locate(error.pos, error.end) }];
    });
    return [...this.failures, ...syntaxErrors, ...this.resolver.manifests.gaps];
  }
}
