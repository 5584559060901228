import { posix } from 'node:path';
import { entryOf } from '../../model/collections';
import type { Project } from '../../project/project';
import { isRecord, type Manifests } from './manifests';
import { isPath, splitSpecifier, stringsIn } from './specifiers';

/** The compiler options that bear on wiring. Folders are relative to the project. */
export interface CompilerSettings {
  baseUrl?: string;
  paths?: { folder: string; table: Record<string, unknown> };
  strict?: boolean;
  strictNullChecks?: boolean;
}

const CONFIG_NAMES = ['tsconfig.json', 'tsconfig.app.json', 'tsconfig.lib.json', 'tsconfig.base.json', 'jsconfig.json'];

/** Reads tsconfig files. The libraries for this throw when `extends` names a package that is not installed, which is the rule in a fresh clone. */
export class Tsconfigs {
  private readonly byFolder = new Map<string, CompilerSettings[]>();
  private readonly byFile = new Map<string, CompilerSettings>();

  constructor(
    private readonly project: Project,
    private readonly manifests: Manifests,
  ) {}

  /** Nearest first. Farther ones count too, in case the nearest extends something that is not here. */
  above(folder: string): CompilerSettings[] {
    return entryOf(this.byFolder, folder, () => {
      const paths = CONFIG_NAMES.map((name) => posix.join(folder, name));
      const own = paths.filter((path) => (folder.startsWith('..') ? this.project.exists(path) : this.project.isListed(path)));
      const parent = this.manifests.parentOf(folder);
      return [...own.map((path) => this.read(path)), ...(parent === null ? [] : this.above(parent))];
    });
  }

  private read(path: string): CompilerSettings {
    const known = this.byFile.get(path);
    if (known) return known;
    const settings: CompilerSettings = {};
    this.byFile.set(path, settings);
    const config = this.manifests.readJson(path) ?? {};
    for (const parent of stringsIn(config.extends)) {
      const found = this.locate(parent, path);
      if (found) Object.assign(settings, this.read(found));
    }
    const { baseUrl, paths, strict, strictNullChecks } = isRecord(config.compilerOptions) ? config.compilerOptions : {};
    const folder = posix.dirname(path);
    if (typeof baseUrl === 'string') settings.baseUrl = this.manifests.pathFrom(folder, baseUrl);
    if (isRecord(paths)) settings.paths = { folder, table: paths };
    if (typeof strict === 'boolean') settings.strict = strict;
    if (typeof strictNullChecks === 'boolean') settings.strictNullChecks = strictNullChecks;
    return settings;
  }

  private locate(specifier: string, from: string): string | undefined {
    const bases = isPath(specifier)
      ? [this.manifests.pathFrom(posix.dirname(from), specifier)]
      : this.inPackages(specifier.replaceAll('\\', '/'), from);
    return bases.flatMap((base) => [base, `${base}.json`, `${base}/tsconfig.json`]).find((path) => this.project.exists(path));
  }

  private inPackages(specifier: string, from: string): string[] {
    const { name, subpath } = splitSpecifier(specifier);
    const local = this.manifests.workspacePackage(name, from);
    const installed = [...this.manifests.packagesAbove(from)].map(({ folder }) => posix.join(folder, 'node_modules', specifier));
    return local ? [posix.join(local.folder, subpath), ...installed] : installed;
  }
}
