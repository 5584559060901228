// The Java sources of a project for one analysis. A file is parsed only when a class in it is asked for.
import { posix } from 'node:path';
import { entryOf, groupBy, memoized } from '../model/collections';
import type { Gap } from '../model/finding';
import { isJvmTestPath } from '../project/file-kinds';
import type { Project } from '../project/project';
import type { SourceFile } from '../project/source-file';
import { BuildModules, type BuildModule } from './build-modules';
import { extractJava } from './extract/file';
import { JavaFile, packageIn, type JavaClass } from './java-file';

const NO_CLASS = /(?:^|\/)(?:package|module)-info\.java$/;
/** A path to a class file of a longer name would fit no file system. */
const LONGEST_NAME = 4096;

/** A cheap superset of the classes at the top of a file: it has nested ones too, and words of comments. */
const topLevelNames = memoized(({ text }: SourceFile): Set<string> => {
  const names = new Set<string>();
  for (const [, name = ''] of text.matchAll(/\b(?:class|interface|enum|record)\s+([^\s<({]+)/g)) names.add(name);
  return names;
});

/** Test code never adds beans to an application. */
export function javaSourcesIn(project: Project): SourceFile[] {
  return project
    .files()
    .filter((path) => path.endsWith('.java') && !isJvmTestPath(path) && !NO_CLASS.test(path))
    .flatMap((path) => project.file(path) ?? []);
}

export class Codebase {
  readonly modules: BuildModules;
  readonly packages: Map<string, SourceFile[]>;
  private readonly parsed = new Map<SourceFile, JavaFile>();
  private readonly declarers = new Map<string, Map<string, SourceFile[]>>();

  constructor(
    readonly project: Project,
    readonly sources: SourceFile[],
  ) {
    this.modules = new BuildModules(project);
    this.packages = groupBy(sources, packageIn);
  }

  fileOf(source: SourceFile): JavaFile {
    return entryOf(
      this.parsed,
      source,
      () => new JavaFile(source, this.project.facts.of(source, extractJava), this.modules.moduleOf(source.path), this),
    );
  }

  filesWhere(test: (text: string) => boolean): JavaFile[] {
    return this.sources.filter(({ text }) => test(text)).map((source) => this.fileOf(source));
  }

  private declarersIn(packageName: string, sources: SourceFile[]): Map<string, SourceFile[]> {
    return entryOf(this.declarers, packageName, () => {
      const byName = new Map<string, SourceFile[]>();
      for (const source of sources) for (const name of topLevelNames(source)) entryOf(byName, name, () => []).push(source);
      return byName;
    });
  }

  /** Where several modules have a class of that name, `from` gets the nearest on its class path. */
  topLevel(packageName: string, name: string, from: BuildModule): JavaClass | null {
    const inPackage = this.packages.get(packageName);
    let sources = (inPackage && this.declarersIn(packageName, inPackage).get(name)) ?? [];
    const namesakes = sources.filter(({ path }) => posix.basename(path) === `${name}.java`);
    if (namesakes.length > 0) sources = namesakes;
    if (sources.length > 1) {
      const order = [...this.modules.classPathOf(from)];
      const rank = ({ path }: SourceFile): number => order.indexOf(this.modules.moduleOf(path)) >>> 0;
      sources = [...sources].sort((a, b) => rank(a) - rank(b));
    }
    for (const source of sources) {
      const found = this.fileOf(source).classNamed(name);
      if (found) return found;
    }
    return null;
  }

  /** Nested classes may follow a dot or a dollar sign. */
  classNamed(qualified: string, from: BuildModule): JavaClass | null {
    const parts = qualified.length > LONGEST_NAME ? [] : qualified.split(/[.$]/);
    for (let at = parts.length - 1; at >= 0; at -= 1) {
      const top = this.topLevel(parts.slice(0, at).join('.'), parts[at] ?? '', from);
      if (top)
        return parts
          .slice(at + 1)
          .reduce<JavaClass | null>((outer, name) => outer?.classes.find((each) => each.name === name) ?? null, top);
    }
    return null;
  }

  /** Of those that were needed. */
  filesWithErrors(): JavaFile[] {
    return [...this.parsed.values()].filter(({ fault }) => fault !== null);
  }

  gaps(): Gap[] {
    return [...this.parsed.values()].flatMap(({ source, fault }) =>
      fault
        ? {
            message: `${posix.basename(source.path)} ${fault.cause}, so its beans may be incomplete and nothing is reported on them.`,
            location: source.locate(fault.pos, fault.pos + 1),
          }
        : [],
    );
  }
}
