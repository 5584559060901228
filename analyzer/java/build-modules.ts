// The modules of a Maven or Gradle build, and which of them each has on its class path.
import { posix } from 'node:path';
import { entryOf, groupBy } from '../model/collections';
import type { Project } from '../project/project';
import { childrenOf, extractXml, textOf } from './xml';

const BUILD_FILE = /(?:^|\/)(?:pom\.xml|build\.gradle(?:\.kts)?)$/;
const GRADLE_PROJECT = /\bproject\s*\(\s*(?:path\s*[:=]\s*)?['"]([^'"]+)['"]|\bprojects\.([\p{ID_Continue}.]+)/gu;
const GRADLE_SETTINGS = /(?:^|\/)settings\.gradle(?:\.kts)?$/;
const GRADLE_RENAME = /[pP]roject\s*\(\s*['"]([^'"]+)['"]\s*\)[?!]*\.(projectDir|name)\s*=[^'"\n]*['"]([^'"\n]+)['"]/g;

interface PomFacts {
  artifact: string | undefined;
  /** With its parent, whose dependencies it inherits. */
  needs: string[];
  /** The dependencies of its own group. */
  relatives: string[];
}

export interface BuildModule {
  /** "" for the root, else with a slash at its end. */
  folder: string;
  buildFiles: string[];
}

const folderOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);
const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

function extractPom(path: string, text: string): PomFacts {
  const { root } = extractXml(path, text);
  const sections = [root, ...childrenOf(childrenOf(root, 'profiles')[0], 'profile')];
  const dependencies = sections
    .flatMap((section) => childrenOf(childrenOf(section, 'dependencies')[0], 'dependency'))
    .filter((dependency) => textOf(dependency, 'scope') !== 'test');
  const group = textOf(root, 'groupId') ?? textOf(childrenOf(root, 'parent')[0], 'groupId');
  const isRelative = (other = ''): boolean => other === group || /^\$\{(?:project|pom)\.(?:parent\.)?groupId\}$/.test(other);
  return {
    relatives: dependencies.flatMap((each) => (isRelative(textOf(each, 'groupId')) ? (textOf(each, 'artifactId') ?? []) : [])),
    artifact: textOf(root, 'artifactId'),
    needs: [...childrenOf(root, 'parent'), ...dependencies].flatMap((each) => textOf(each, 'artifactId') ?? []),
  };
}

export class BuildModules {
  private readonly byFolder = new Map<string, BuildModule>([['', { folder: '', buildFiles: [] }]]);
  private readonly nearest = new Map<string, BuildModule>();
  private readonly classPaths = new Map<BuildModule, Set<BuildModule>>();
  private readonly needs = new Map<BuildModule, BuildModule[]>();
  private readonly byName: Map<string, BuildModule[]>;

  constructor(private readonly project: Project) {
    const files = project.files();
    for (const folder of files.filter((path) => BUILD_FILE.test(path)).map(folderOf))
      this.byFolder.set(folder, { folder, buildFiles: [] });
    for (const path of files)
      if (/\.gradle(?:\.kts)?$/.test(path) || BUILD_FILE.test(path)) this.byFolder.get(folderOf(path))?.buildFiles.push(path);
    this.byName = groupBy(this.byFolder.values(), (module) =>
      plain(this.pomOf(module)?.artifact ?? posix.basename(module.folder)),
    );
    for (const path of files.filter((each) => GRADLE_SETTINGS.test(each))) this.addRenamed(path);
  }

  /** A Gradle project is named for its folder, unless the settings give it another folder or another name. */
  private addRenamed(settings: string): void {
    for (const [, path = '', property, value = ''] of this.project.file(settings)?.text.matchAll(GRADLE_RENAME) ?? []) {
      const own = path.split(':');
      const [name = '', folder] =
        property === 'name' ? [value, own.join('/')] : [own.at(-1), value.replace(/^\$\{?[\w.]+\}?/, '.')];
      const module = this.byFolder.get(posix.join('.', folderOf(settings), folder, '/'));
      if (module && !this.byName.get(plain(name))?.includes(module)) entryOf(this.byName, plain(name), () => []).push(module);
    }
  }

  private pomOf({ folder, buildFiles }: BuildModule): PomFacts | null {
    const file = buildFiles.includes(`${folder}pom.xml`) ? this.project.file(`${folder}pom.xml`) : null;
    return file && this.project.facts.of(file, extractPom);
  }

  moduleOf(path: string): BuildModule {
    const folder = folderOf(path);
    return entryOf(this.nearest, folder, () => this.byFolder.get(folder) ?? this.moduleOf(folder.slice(0, -1)));
  }

  /** The module and those in the folders above it, nearest first. */
  enclosing(module: BuildModule): BuildModule[] {
    return module.folder === '' ? [module] : [module, ...this.enclosing(this.moduleOf(module.folder.slice(0, -1)))];
  }

  private namesNeededBy(module: BuildModule): string[] {
    const pom = this.pomOf(module);
    if (pom) return pom.needs;
    // A build script is a program; a settings file and a root script name projects for other reasons than to depend on them.
    const lines = module.buildFiles
      .filter((path) => !GRADLE_SETTINGS.test(path))
      .flatMap((path) => this.project.file(path)?.text.split(/[\r\n]+/) ?? [])
      .filter((line) => !/^\s*(?:\/\/|\w*[tT]est|project\s*\([^)]*\)\s*\{)/.test(line));
    return lines.flatMap((line) =>
      [...line.matchAll(GRADLE_PROJECT)].map(([, path, accessor]) => (path?.split(':') ?? accessor?.split('.'))?.at(-1) ?? ''),
    );
  }

  /** Of several modules of one name, the one that shares most of its path. */
  private named(name: string, from: BuildModule): BuildModule[] {
    const all = this.byName.get(plain(name)) ?? [];
    for (const { folder } of all.length > 1 ? this.enclosing(from) : []) {
      const near = all.filter((module) => module.folder.startsWith(folder));
      if (near.length > 0) return near;
    }
    return all;
  }

  /** A dependency of the project's own whose source is not here. Unlike a library, it may implement the project's types. */
  unseenRelativeOf(module: BuildModule): string | undefined {
    return [...this.classPathOf(module)]
      .flatMap((each) => this.pomOf(each)?.relatives ?? this.namesNeededBy(each))
      .find((name) => !this.byName.has(plain(name)));
  }

  /** The module itself and those that it is seen to depend on, nearest first. */
  classPathOf(module: BuildModule): Set<BuildModule> {
    return entryOf(this.classPaths, module, () => {
      const reached = new Set([module]);
      for (const each of reached)
        for (const needed of entryOf(this.needs, each, () => this.namesNeededBy(each).flatMap((name) => this.named(name, each))))
          reached.add(needed);
      return reached;
    });
  }
}
